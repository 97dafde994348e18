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
static _Thread_local bool is_in_turn;
static double accounted; /* the loop's processor_seconds that `now` includes */

static void catch_up(void)
{
    if (!is_in_turn)
        return;
    double worked = processor_seconds();
    now += worked - accounted;
    accounted = worked;
}

int __real_clock_gettime(clockid_t clock, struct timespec *time);
int __wrap_clock_gettime(clockid_t clock, struct timespec *time);

int __wrap_clock_gettime(clockid_t clock, struct timespec *time)
{
    if (clock != CLOCK_MONOTONIC)
        return __real_clock_gettime(clock, time);
    catch_up();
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
    struct alarm *alarm = alarm_of(timer);
    if (alarm->when > now || when > now) /* one that is due keeps its place in the queue */
        alarm->when = fmax(when, now);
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

struct turn virtual_time_turn(void (*work)(void *context), void *context)
{
    double began_at = now;
    accounted = processor_seconds();
    is_in_turn = true;
    work(context);
    catch_up();
    is_in_turn = false;
    return (struct turn){NULL, PRIORITY_CLIENT, began_at, now};
}

/* As in sd-event, the most urgent of those that are due goes first, and equals take turns. */
static bool goes_before(const struct alarm *a, const struct alarm *b)
{
    if (fmax(a->when, now) == fmax(b->when, now) && a->priority != b->priority)
        return a->priority < b->priority;
    return a->when < b->when;
}

struct turn virtual_time_step(double until)
{
    struct alarm *next = NULL;
    for (struct alarm *alarm = alarms; alarm < alarms + TIMER_LIMIT; alarm++)
        if (alarm->timer && alarm->when < until && (!next || goes_before(alarm, next)))
            next = alarm;
    now = fmax(now, next ? next->when : until);
    if (!next)
        return (struct turn){NULL, PRIORITY_CLIENT, now, now};
    struct alarm rung = *next;
    next->when = INFINITY;
    struct turn turn = virtual_time_turn(rung.timer->ring, rung.timer->context);
    turn.timer = rung.timer;
    turn.priority = rung.priority;
    return turn;
}
