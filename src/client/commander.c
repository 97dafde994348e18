#include "client/commander.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "client/reports.h"

static const double SAME_GESTURE_SECONDS = 1;

static void remove_order(struct commander *commander, int index)
{
    struct order *order = &commander->queue[index];
    free(order->topic);
    strings_finish(&order->words);
    memmove(order, order + 1, (--commander->count - index) * sizeof *order);
}

static void send_first(struct commander *commander)
{
    const struct strings status = {(char *[]){"status"}, 1};
    struct channel *channel = &commander->channel;
    for (; commander->count; remove_order(commander, 0)) {
        const struct order *order = &commander->queue[0];
        struct error error;
        if ((channel->connection ||
             channel_open(channel, commander->loop, commander->socket_path, &error)) &&
            channel_send(channel, order->only_if_off ? &status : &order->words, &error))
            return;
        log_warning("%s: %s", order->topic, error.text);
        channel_close(channel);
    }
    channel_close(channel);
}

static void on_reply(void *context, cJSON *reply)
{
    struct commander *commander = context;
    struct order *order = &commander->queue[0];
    if (!reply) {
        log_warning("%s: moonpane went away before it answered", order->topic);
        commander_clear(commander);
        return;
    }
    struct error error;
    if (!reply_is_ok(reply, &error))
        log_warning("%s: %s", order->topic, error.text);
    if (order->only_if_off && !strcmp(json_text(reply, "power"), "off"))
        order->only_if_off = false;
    else
        remove_order(commander, 0);
    cJSON_Delete(reply);
    send_first(commander);
    commander->done(commander->context);
}

void commander_init(struct commander *commander, sd_event *loop, const char *socket_path,
                    void (*done)(void *context), void *context)
{
    *commander = (struct commander){
        loop, socket_path, done, context, .channel = {on_reply, commander}, .dimmed_at = -INFINITY};
}

/* The oldest order that has a later one on its topic goes, so each topic's last word still counts.
 */
static int least_needed(const struct commander *commander, const char *new_topic)
{
    for (int i = 1; i < commander->count; i++) {
        const char *topic = commander->queue[i].topic;
        bool is_repeated = !strcmp(topic, new_topic);
        for (int later = i + 1; later < commander->count; later++)
            is_repeated |= !strcmp(topic, commander->queue[later].topic);
        if (is_repeated)
            return i;
    }
    return 1;
}

/* Home Assistant follows each brightness with ON. To a screen that is on, `power on` would end a
 * hold or a timer, and take a TV away from what it is showing. */
static bool comes_with_brightness(const struct commander *commander, const struct strings *words)
{
    return clock_monotonic() - commander->dimmed_at < SAME_GESTURE_SECONDS && words->count == 2 &&
           !strcmp(words->items[0], "power") && name_equal(words->items[1], "on");
}

void commander_add(struct commander *commander, const char *topic, struct strings *words)
{
    if (commander->count == QUEUE_LIMIT) {
        log_warning("commands are coming faster than moonpane can follow, so some are dropped");
        remove_order(commander, least_needed(commander, topic));
    }
    commander->queue[commander->count++] =
        (struct order){xstrdup(topic), *words, comes_with_brightness(commander, words)};
    commander->dimmed_at = strcmp(words->items[0], "brightness") ? -INFINITY : clock_monotonic();
    *words = (struct strings){0};
    if (commander->count == 1)
        send_first(commander);
}

void commander_clear(struct commander *commander)
{
    while (commander->count)
        remove_order(commander, commander->count - 1);
    channel_close(&commander->channel);
}
