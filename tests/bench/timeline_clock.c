#include "timeline_clock.h"

#include <stdlib.h>
#include <time.h>

enum { TIMER_LIMIT = 16 };

static struct alarm {
    struct timer *timer; /* NULL in a free slot */
    int priority;
    double when;
} alarms[TIMER_LIMIT];
static double now = 1000;

int __real_clock_gettime(clockid_t clock, struct timespec *time);
int __wrap_clock_gettime(clockid_t clock, struct timespec *time);

int __wrap_clock_gettime(clockid_t clock, struct timespec *time)
{
    if (clock != CLOCK_MONOTONIC)
        return __real_clock_gettime(clock, time);
    *time = (struct timespec){(time_t)now, (long)(fmod(now, 1) * 1e9)};
    return 0;
}

static struct alarm *alarm_of(const struct timer *timer)
{
    for (int i = 0; i < TIMER_LIMIT; i++)
        if (alarms[i].timer == timer)
            return &alarms[i];
    abort();
}

void timer_init(struct timer *timer, sd_event *loop, int priority, void (*ring)(void *context),
                void *context)
{
    *timer = (struct timer){.ring = ring, .context = context};
    *alarm_of(NULL) = (struct alarm){timer, priority, INFINITY};
}

void timer_set(struct timer *timer, double when)
{
    alarm_of(timer)->when = when;
}

void timer_stop(struct timer *timer)
{
    timer_set(timer, INFINITY);
}

void timer_finish(struct timer *timer)
{
    alarm_of(timer)->timer = NULL;
}

int signal_listen(sd_event *loop, sd_event_source **source, int signal,
                  sd_event_signal_handler_t handler, void *context)
{
    abort();
}

void virtual_time_spend(double seconds)
{
    now += seconds;
}

/* As in sd-event, the most urgent of those that are due goes first. */
static bool goes_before(const struct alarm *a, const struct alarm *b)
{
    double first = fmax(a->when, now);
    double second = fmax(b->when, now);
    return first < second || (first == second && a->priority < b->priority);
}

bool virtual_time_step(void)
{
    struct alarm *next = NULL;
    for (struct alarm *alarm = alarms; alarm < alarms + TIMER_LIMIT; alarm++)
        if (alarm->timer && isfinite(alarm->when) && (!next || goes_before(alarm, next)))
            next = alarm;
    if (!next)
        return false;
    now = fmax(now, next->when);
    next->when = INFINITY;
    next->timer->ring(next->timer->context);
    return true;
}
