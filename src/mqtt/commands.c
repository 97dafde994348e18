#include "mqtt/commands.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/payload.h"

static const double SAME_GESTURE_SECONDS = 1;

static void refuse(struct commands *commands, const char *topic, const char *cause)
{
    log_warning("%s: %s", topic, cause);
    error_set(&commands->refusal, "%s: %s", topic, cause);
    commands->refused(commands->context);
}

static void on_request_done(void *context, const char *topic, const char *failure)
{
    struct commands *commands = context;
    if (failure)
        refuse(commands, topic, failure);
}

static bool is_off(const cJSON *status)
{
    return !strcmp(json_text(status, "power"), "off");
}

static bool is_black(const cJSON *status)
{
    return json_number(status, "brightness") == 0;
}

/* To Home Assistant no lamp is on at brightness 0, so ON brings back the last brightness. That
 * would outlast `on 15m`, which therefore takes the schedule's. */
static void end_blackness(struct commands *commands, const char *topic, const struct strings *on)
{
    bool is_timed = on->count > 2 && !name_equal(on->items[2], "hold");
    AUTO_FREE char *level = xasprintf("%g", commands->lit_brightness);
    struct strings words = {0};
    strings_add(&words, "brightness");
    strings_add(&words, is_timed ? "auto" : level);
    request_queue_add(&commands->other_requests, topic, &words, is_black);
}

static bool is_listed(const struct reports *reports, const char *name)
{
    for (const cJSON *scene = json_first_item(reports->list, "scenes"); scene; scene = scene->next)
        if (name_equal(json_text(scene, "name"), name))
            return !json_member(scene, "error");
    return false;
}

static bool picks_scene(const struct strings *words)
{
    static const char *const names[] = {"scene", "next", "prev"};
    return names_index(TABLE(names), words->items[0]) >= 0;
}

static struct request_queue *queue_for(struct commands *commands, const struct strings *words)
{
    static const char *const names[] = {"loop", "set", "reset"};
    return picks_scene(words) || names_index(TABLE(names), words->items[0]) >= 0
               ? &commands->scene_requests
               : &commands->other_requests;
}

/* Home Assistant follows each brightness with ON. To a screen that is on, `power on` would end a
 * hold or a timer, and take a TV away from what it is showing. */
static void send_request(struct commands *commands, const char *topic, struct strings *words)
{
    const char *name = words->items[0];
    double now = clock_monotonic();
    bool switches_on =
        !strcmp(name, "power") && words->count > 1 && name_equal(words->items[1], "on");
    bool comes_with_brightness =
        switches_on && words->count == 2 && now - commands->dimmed_at < SAME_GESTURE_SECONDS;
    commands->dimmed_at = strcmp(name, "brightness") ? -INFINITY : now;
    if (switches_on)
        end_blackness(commands, topic, words);
    if (!strcmp(name, "scene") && is_listed(follower_reports(commands->follower), words->items[1]))
        request_queue_withdraw(&commands->scene_requests, picks_scene);
    request_queue_add(queue_for(commands, words), topic, words,
                      comes_with_brightness ? is_off : NULL);
}

void commands_take(struct commands *commands, const char *subject,
                   const struct broker_message *message)
{
    const struct reports *reports = follower_reports(commands->follower);
    const char *topic = message->topic;
    AUTO_FREE char *prefix = xasprintf("%s: ", topic);
    struct strings words = {0};
    struct error error;
    if (message->is_retained) {
        refuse(commands, topic,
               "ignoring a retained message, which may be old; publish without 'retain'");
    } else if (!reports) {
        refuse(commands, topic, "ignored, because moonpane is not running");
    } else if (!payload_to_request(subject, message->payload, message->length, reports->get, &words,
                                   &error)) {
        refuse(commands, topic, error.text);
    } else {
        if (*error.text)
            refuse(commands, topic, error.text);
        else if (text_starts_with(commands->refusal.text, prefix) &&
                 queue_for(commands, &words)->count <= 1) /* or a flood would hide its own drops */
            *commands->refusal.text = '\0';
        send_request(commands, topic, &words);
    }
    strings_finish(&words);
}

static void drop_waiting(struct commands *commands, struct request_queue *queue)
{
    if (queue->count)
        refuse(commands, queue->items[0].label, "moonpane went away before it answered");
    request_queue_clear(queue);
}

void commands_follow(struct commands *commands)
{
    const struct reports *reports = follower_reports(commands->follower);
    if (!reports) {
        drop_waiting(commands, &commands->scene_requests);
        drop_waiting(commands, &commands->other_requests);
        return;
    }
    if (json_number(reports->status, "brightness") > 0)
        commands->lit_brightness = json_number(reports->status, "brightness");
    const char *error = json_text(reports->status, "last_error");
    if (*error && commands->daemon_error && strcmp(error, commands->daemon_error) != 0)
        *commands->refusal.text = '\0';
    replace_string(&commands->daemon_error, error);
}

void commands_init(struct commands *commands, struct follower *follower,
                   void (*refused)(void *context), void *context)
{
    *commands = (struct commands){follower, refused, context, .dimmed_at = -INFINITY,
                                  .lit_brightness = 100};
    request_queue_init(&commands->scene_requests, follower->loop, follower->socket_path,
                       on_request_done, commands);
    request_queue_init(&commands->other_requests, follower->loop, follower->socket_path,
                       on_request_done, commands);
}

void commands_finish(struct commands *commands)
{
    request_queue_clear(&commands->scene_requests);
    request_queue_clear(&commands->other_requests);
    free(commands->daemon_error);
}
