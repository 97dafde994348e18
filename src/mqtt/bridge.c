#include "mqtt/bridge.h"

#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"

static const double CATCH_UP_SECONDS = 0.1;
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
    double next = broker_is_behind(&bridge->broker)
                      ? now + CATCH_UP_SECONDS
                      : publisher_update(&bridge->publisher, follower_reports(&bridge->follower),
                                         bridge->commands.refusal.text, now);
    if (isfinite(next))
        timer_set(&bridge->publishing, next);
    if (bridge->publisher.shortest_interval > 0)
        timer_set(&bridge->sampling, bridge->reported_at + bridge->publisher.shortest_interval);
}

static void on_sampling(void *context)
{
    follower_refresh(&((struct bridge *)context)->follower);
}

static void publish_soon(struct bridge *bridge)
{
    timer_set(&bridge->publishing, 0);
}

static void on_connected(void *context)
{
    static const char *const subjects[] = {"+", "parameter/+", "parameter/+/weather"};
    struct bridge *bridge = context;
    const struct identity *identity = &bridge->identity;
    for (int i = 0; i < COUNT(subjects); i++) {
        AUTO_FREE char *pattern =
            xasprintf("%s/%s%s", identity->topic, subjects[i], COMMAND_SUFFIX);
        broker_subscribe(&bridge->broker, pattern);
    }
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

static void on_command(struct bridge *bridge, const struct broker_message *message)
{
    AUTO_FREE char *subject = subject_of(&bridge->identity, message->topic);
    /* parameter/set is the state of a parameter called `set`, and an empty message clears a
     * retained one. */
    if (subject && strcmp(subject, "parameter") != 0 && message->length)
        commands_take(&bridge->commands, subject, message);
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
    bridge->reported_at = clock_monotonic();
    commands_follow(&bridge->commands);
    publish_soon(bridge);
}

static void on_refusal(void *context)
{
    publish_soon(context);
}

void bridge_init(struct bridge *bridge, sd_event *loop, const struct settings *settings,
                 const char *socket_path)
{
    identity_init(&bridge->identity, &settings->config);
    timer_init(&bridge->publishing, loop, PRIORITY_CLIENT, on_publishing, bridge);
    timer_init(&bridge->sampling, loop, PRIORITY_CLIENT, on_sampling, bridge);
    publisher_init(&bridge->publisher, &bridge->identity, publish, bridge);
    follower_init(&bridge->follower, loop, socket_path, on_reports, bridge);
    commands_init(&bridge->commands, &bridge->follower, on_refusal, bridge);
    broker_init(&bridge->broker, loop, settings, &bridge->identity,
                (struct broker_listener){on_connected, on_message, bridge});
}

void bridge_finish(struct bridge *bridge)
{
    broker_finish(&bridge->broker);
    follower_finish(&bridge->follower);
    commands_finish(&bridge->commands);
    publisher_finish(&bridge->publisher);
    timer_finish(&bridge->publishing);
    timer_finish(&bridge->sampling);
    identity_finish(&bridge->identity);
}
