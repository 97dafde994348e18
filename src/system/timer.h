/* Alarms and signals on the event loop. */
#pragma once

#include <systemd/sd-event.h>

/* sd-event runs one source at a time, the most urgent first: this order keeps frames on time. */
enum {
    PRIORITY_SIGNAL = SD_EVENT_PRIORITY_IMPORTANT - 1,
    PRIORITY_FRAME = SD_EVENT_PRIORITY_IMPORTANT,
    PRIORITY_ANNOUNCEMENT = SD_EVENT_PRIORITY_NORMAL - 3,
    PRIORITY_HANGUP = SD_EVENT_PRIORITY_NORMAL - 2,
    PRIORITY_QUEUE = SD_EVENT_PRIORITY_NORMAL - 1,
    PRIORITY_CLIENT = SD_EVENT_PRIORITY_NORMAL,
    PRIORITY_GREEDY_CLIENT = SD_EVENT_PRIORITY_IDLE,
};

/* It rings once. Setting it again allocates nothing. */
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

/* Blocks a signal and has the loop handle it. With a NULL source it lasts as long as the loop.
 * Returns a negative errno on failure. */
int signal_listen(sd_event *loop, sd_event_source **source, int signal,
                  sd_event_signal_handler_t handler, void *context);
