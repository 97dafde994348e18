#include "system/timer.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

static int on_time(sd_event_source *source, uint64_t microseconds, void *context)
{
    struct timer *timer = context;
    timer->ring(timer->context);
    return 0;
}

void timer_init(struct timer *timer, sd_event *loop, int priority, void (*ring)(void *context),
                void *context)
{
    *timer = (struct timer){.ring = ring, .context = context};
    const uint64_t accuracy = 1; /* microsecond; 0 would mean a quarter of a second */
    int result = sd_event_add_time(loop, &timer->source, CLOCK_MONOTONIC, UINT64_MAX, accuracy,
                                   on_time, timer);
    if (result < 0) {
        log_error("cannot make a timer: %s", strerror(-result));
        abort();
    }
    sd_event_source_set_priority(timer->source, priority);
    timer_stop(timer);
}

void timer_set(struct timer *timer, double when)
{
    /* Setting the time again would send a timer that is due to the back of the loop's queue. */
    uint64_t wanted = (uint64_t)ceil(when * 1e6);
    uint64_t present = 0;
    sd_event_source_get_time(timer->source, &present);
    if (present != wanted)
        sd_event_source_set_time(timer->source, wanted);
    sd_event_source_set_enabled(timer->source, SD_EVENT_ONESHOT);
}

void timer_stop(struct timer *timer)
{
    sd_event_source_set_enabled(timer->source, SD_EVENT_OFF);
}

void timer_finish(struct timer *timer)
{
    timer->source = sd_event_source_disable_unref(timer->source);
}

int signal_listen(sd_event *loop, sd_event_source **source, int signal,
                  sd_event_signal_handler_t handler, void *context)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, signal);
    sigprocmask(SIG_BLOCK, &set, NULL);
    sd_event_source *added;
    int result = sd_event_add_signal(loop, &added, signal, handler, context);
    if (result < 0)
        return result;
    sd_event_source_set_priority(added, PRIORITY_SIGNAL);
    if (source) {
        *source = added;
    } else {
        sd_event_source_set_floating(added, true);
        sd_event_source_unref(added);
    }
    return 0;
}
