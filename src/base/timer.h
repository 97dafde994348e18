/* A one-shot alarm on the event loop. Setting it again allocates nothing. */
#pragma once

#include <systemd/sd-event.h>

/* sd-event runs one source at a time, the most urgent first: this order keeps frames on time. */
enum {
    PRIORITY_SIGNAL = SD_EVENT_PRIORITY_IMPORTANT - 1,
    PRIORITY_FRAME = SD_EVENT_PRIORITY_IMPORTANT,
    PRIORITY_CLIENT = SD_EVENT_PRIORITY_NORMAL,
};

struct timer {
    sd_event_source *source;
    void (*ring)(void *context);
    void *context;
};

void timer_init(struct timer *timer, sd_event *loop, int priority, void (*ring)(void *context),
                void *context);
void timer_set(struct timer *timer, double when); /* on the monotonic clock */
void timer_stop(struct timer *timer);
void timer_finish(struct timer *timer);
