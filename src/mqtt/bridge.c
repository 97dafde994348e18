#include "mqtt/bridge.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/payload.h"

static const double CATCH_UP_SECONDS = 0.1;
static const double SAME_GESTURE_SECONDS = 1;
static const char COMMAND_SUFFIX[] = "/set";

static void publish(void *context, const char *topic, const char *payload)
{
    broker_publish(&((struct bridge *)context)->broker, topic, payload);
}

static void on_publishing(void *context)
{
    struct bridge *bridge = context;
    if (!broker_is_connected(&bridge->broker))
        return;
    double now = clock_monotonic();
    double next =
        broker_is_behind(&bridge->broker)
            ? now + CATCH_UP_SECONDS
            : publisher_update(&bridge->publisher, follower_reports(&bridge->follower), now);
    if (isfinite(next))
        timer_set(&bridge->publishing, next);
}

static void publish_soon(struct bridge *bridge)
{
    timer_set(&bridge->publishing, 0);
}

static void on_connected(void *context)
{
    struct bridge *bridge = context;
    const struct identity *identity = &bridge->identity;
    AUTO_FREE char *commands = xasprintf("%s/+%s", identity->topic, COMMAND_SUFFIX);
    AUTO_FREE char *parameters = xasprintf("%s/parameter/+%s", identity->topic, COMMAND_SUFFIX);
    broker_subscribe(&bridge->broker, commands);
    broker_subscribe(&bridge->broker, parameters);
    broker_subscribe(&bridge->broker, identity->birth);
    broker_subscribe(&bridge->broker, identity->discovery);
    publisher_start_over(&bridge->publisher);
    publish_soon(bridge);
}

/* What stands between moonpane's own topic and the suffix, or NULL if this is no command. */
static char *subject_of(const struct identity *identity, const char *topic)
{
    size_t start = strlen(identity->topic) + 1;
    int length = (int)strlen(topic) - (int)(start + strlen(COMMAND_SUFFIX));
    if (length <= 0 || !text_starts_with(topic, identity->topic) ||
        !text_ends_with(topic, COMMAND_SUFFIX))
        return NULL;
    return xasprintf("%.*s", length, topic + start);
}

static bool is_off(const cJSON *status)
{
    return !strcmp(json_text(status, "power"), "off");
}

/* Home Assistant follows each brightness with ON. To a screen that is on, `power on` would end a
 * hold or a timer, and take a TV away from what it is showing. */
static void send_request(struct bridge *bridge, const char *topic, struct strings *words)
{
    double now = clock_monotonic();
    bool comes_with_brightness = now - bridge->dimmed_at < SAME_GESTURE_SECONDS &&
                                 words->count == 2 && !strcmp(words->items[0], "power") &&
                                 name_equal(words->items[1], "on");
    bridge->dimmed_at = strcmp(words->items[0], "brightness") ? -INFINITY : now;
    request_queue_add(&bridge->requests, topic, words, comes_with_brightness ? is_off : NULL);
}

static void on_command(struct bridge *bridge, const struct broker_message *message)
{
    AUTO_FREE char *subject = subject_of(&bridge->identity, message->topic);
    /* The first is the state of a parameter called `set`. The second clears a retained message. */
    if (!subject || !strcmp(subject, "parameter") || !message->length)
        return;
    struct strings words = {0};
    struct error error;
    if (message->is_retained)
        log_warning("%s: ignoring a retained message, which may be old; publish without 'retain'",
                    message->topic);
    else if (!payload_to_request(subject, message->payload, message->length, &words, &error))
        log_warning("%s: %s", message->topic, error.text);
    else if (!follower_reports(&bridge->follower))
        log_warning("%s: ignored, because moonpane is not running", message->topic);
    else
        send_request(bridge, message->topic, &words);
    strings_finish(&words);
}

static void on_message(void *context, const struct broker_message *message)
{
    struct bridge *bridge = context;
    if (!strcmp(message->topic, bridge->identity.birth)) {
        if (message->is_retained || strcmp(message->payload, "online") != 0)
            return;
        publisher_start_over(&bridge->publisher);
        publish_soon(bridge);
    } else if (!strcmp(message->topic, bridge->identity.discovery)) {
        if (!message->is_retained)
            return;
        publisher_recall(&bridge->publisher, message->payload, message->length);
        publish_soon(bridge);
    } else {
        on_command(bridge, message);
    }
}

static void on_reports(void *context)
{
    struct bridge *bridge = context;
    if (!follower_reports(&bridge->follower))
        request_queue_clear(&bridge->requests);
    publish_soon(bridge);
}

static void on_command_done(void *context)
{
    follower_refresh(&((struct bridge *)context)->follower);
}

void bridge_init(struct bridge *bridge, sd_event *loop, const struct settings *settings,
                 const char *socket_path)
{
    bridge->dimmed_at = -INFINITY;
    identity_init(&bridge->identity, &settings->config);
    timer_init(&bridge->publishing, loop, PRIORITY_CLIENT, on_publishing, bridge);
    publisher_init(&bridge->publisher, &bridge->identity, publish, bridge);
    request_queue_init(&bridge->requests, loop, socket_path, on_command_done, bridge);
    follower_init(&bridge->follower, loop, socket_path, on_reports, bridge);
    broker_init(&bridge->broker, loop, settings, &bridge->identity,
                (struct broker_listener){on_connected, on_message, bridge});
}

void bridge_finish(struct bridge *bridge)
{
    broker_finish(&bridge->broker);
    follower_finish(&bridge->follower);
    request_queue_clear(&bridge->requests);
    publisher_finish(&bridge->publisher);
    timer_finish(&bridge->publishing);
    identity_finish(&bridge->identity);
}
