/* The connection to the MQTT broker: libmosquitto on the event loop, trying again for ever. */
#pragma once

#include "mqtt/identity.h"
#include "mqtt/settings.h"
#include "system/timer.h"

struct broker_message {
    const char *topic, *payload;
    size_t length;
    bool is_retained; /* the broker had it from before the subscription */
};

struct broker_listener {
    void (*connected)(void *context); /* with no subscriptions */
    void (*received)(void *context, const struct broker_message *message);
    void *context;
};

struct broker {
    const struct settings *settings;
    const struct identity *identity;
    struct broker_listener listener;
    sd_event *loop;

    enum { BROKER_AWAY, BROKER_GREETING, BROKER_CONNECTED } state;
    struct mosquitto *client;
    sd_event_source *source; /* of its socket, once it is connected */
    struct timer timer;
    double since;      /* when the state began */
    double retry_wait; /* in seconds */
    int protocol;
    int refusal;            /* the broker's reason, or 0 */
    struct error tls_fault; /* in the library's words, or empty */
    struct error logged;    /* the last fault, so that it is logged once */
};

void broker_init(struct broker *broker, sd_event *loop, const struct settings *settings,
                 const struct identity *identity, struct broker_listener listener);
void broker_subscribe(struct broker *broker, const char *pattern);
bool broker_is_connected(const struct broker *broker);
/* Whether earlier messages have yet to leave. Publishing more would only pile them up. */
bool broker_is_behind(const struct broker *broker);
/* Retained. An empty payload clears the topic. */
void broker_publish(struct broker *broker, const char *topic, const char *payload);
/* Says that moonpane is offline, as the last will would. */
void broker_finish(struct broker *broker);
