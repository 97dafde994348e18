#include "simulation.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <sys/wait.h>

#include "../fakepi/wrapped.h"
#include "base/util.h"

WRAPPED(clock_gettime);
WRAPPED(pthread_create);
WRAPPED(pthread_join);
WRAPPED(pthread_tryjoin_np);
WRAPPED(sd_event_loop);
WRAPPED(sd_event_source_disable_unref);
WRAPPED(sd_event_source_set_time);
WRAPPED(timerfd_settime);

/* Each reading of the clock takes a while, so that work which is cut into slices by time is cut. */
enum { BILLION = 1000000000, READING_NANOSECONDS = 20000, MAX_ALARMS = 256 };

static const int64_t NEVER = INT64_MAX;

/* A timer of the loop's, or else a timerfd. The real one is set only when this falls due. */
struct alarm {
    sd_event_source *source;
    int fd;
    int64_t time;
    bool has_rung;
};

static struct alarm alarms[MAX_ALARMS];
static int alarm_count;
static int64_t now = 1000LL * BILLION;
static int64_t spent;

static int orders;
static int64_t goal = INT64_MAX; /* of the order in hand */
static bool is_stopped = true;

bool simulation_is_on(void)
{
    return getenv("FAKE_TIME");
}

int64_t simulation_read_clock(void)
{
    return now += READING_NANOSECONDS;
}

void simulation_spend(double seconds)
{
    now += (int64_t)(seconds * BILLION);
    spent += (int64_t)(seconds * BILLION);
}

int64_t simulation_spent(void)
{
    return spent;
}

static int64_t nanoseconds_of(struct timespec time)
{
    return (int64_t)time.tv_sec * BILLION + time.tv_nsec;
}

static struct alarm *alarm_for(sd_event_source *source, int fd)
{
    for (int i = 0; i < alarm_count; i++)
        if (alarms[i].source == source && alarms[i].fd == fd)
            return &alarms[i];
    if (alarm_count == MAX_ALARMS)
        abort();
    alarms[alarm_count] = (struct alarm){source, fd, NEVER, false};
    return &alarms[alarm_count++];
}

static void alarm_remove(struct alarm *alarm)
{
    *alarm = alarms[--alarm_count];
}

int simulation_set_timer(sd_event_source *source, uint64_t microseconds)
{
    struct alarm *alarm = alarm_for(source, -1);
    int64_t time = microseconds < (uint64_t)NEVER / 1000 ? (int64_t)microseconds * 1000 : NEVER;
    if (time == alarm->time)
        return 0;
    *alarm = (struct alarm){source, -1, time, false};
    return __real_sd_event_source_set_time(source, UINT64_MAX);
}

sd_event_source *__wrap_sd_event_source_disable_unref(sd_event_source *source)
{
    alarm_remove(alarm_for(source, -1));
    return __real_sd_event_source_disable_unref(source);
}

/* Only for a time that is absolute, and not repeated. */
int __wrap_timerfd_settime(int fd, int flags, const struct itimerspec *new, struct itimerspec *old)
{
    if (!simulation_is_on())
        return __real_timerfd_settime(fd, flags, new, old);
    struct alarm *alarm = alarm_for(NULL, fd);
    *alarm = (struct alarm){NULL, fd, nanoseconds_of(new->it_value), false};
    if (!alarm->time)
        alarm_remove(alarm);
    return __real_timerfd_settime(fd, flags, &(struct itimerspec){0}, old);
}

static bool is_awaited(const struct alarm *alarm)
{
    return !alarm->has_rung && (!alarm->source || sd_event_source_get_enabled(alarm->source, NULL));
}

/* Rings those of one kind that are due, and returns whether there were any. */
static bool ring_alarms(bool of_loop)
{
    bool any = false;
    for (struct alarm *alarm = alarms; alarm < alarms + alarm_count; alarm++) {
        if (!alarm->source == of_loop || alarm->time > now || !is_awaited(alarm))
            continue;
        any = alarm->has_rung = true;
        if (of_loop) {
            __real_sd_event_source_set_time(alarm->source, 0);
        } else {
            __real_timerfd_settime(alarm->fd, 0, &(struct itimerspec){.it_value.tv_nsec = 1}, NULL);
            poll(&(struct pollfd){.fd = alarm->fd, .events = POLLIN}, 1, -1);
        }
    }
    return any;
}

/* A thread's work takes no time either. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *context)
{
    int failure = __real_pthread_create(thread, attributes, run, context);
    return failure || !simulation_is_on() ? failure : __real_pthread_join(*thread, NULL);
}

int __wrap_pthread_join(pthread_t thread, void **result)
{
    return simulation_is_on() ? 0 : __real_pthread_join(thread, result);
}

int __wrap_pthread_tryjoin_np(pthread_t thread, void **result)
{
    return simulation_is_on() ? 0 : __real_pthread_tryjoin_np(thread, result);
}

/* A child needs real time, and hours of simulated time must not go by meanwhile. */
static bool has_child(void)
{
    return waitid(P_ALL, 0, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static void take_order(void)
{
    char order[64] = "";
    if (recv(orders, order, sizeof order - 1, 0) <= 0) {
        orders = -1;
        return;
    }
    char *rest = order;
    const char *verb = strsep(&rest, " ");
    double number = strtod(rest, NULL);
    if (!strcmp(verb, "rate"))
        is_stopped = number == 0;
    if (!strcmp(verb, "skip"))
        simulation_spend(number);
    goal = now + (strcmp(verb, "run") ? 0 : (int64_t)(number * BILLION));
}

static int64_t real_time(void)
{
    struct timespec time;
    __real_clock_gettime(CLOCK_MONOTONIC, &time);
    return nanoseconds_of(time);
}

static void wait_for_event(sd_event *loop)
{
    if (now >= goal) {
        goal = NEVER;
        send(orders, "", 1, MSG_NOSIGNAL);
    }
    int64_t next = goal;
    for (int i = 0; i < alarm_count; i++)
        if (is_awaited(&alarms[i]))
            next = MIN(next, alarms[i].time);
    int64_t gap = goal == NEVER && is_stopped ? 0 : MAX(0, next - now);
    int64_t wait = goal == NEVER || has_child() ? gap : 0;
    bool has_limit = next != NEVER && (goal != NEVER || !is_stopped);

    struct pollfd ready[] = {{sd_event_get_fd(loop), POLLIN, 0}, {orders, POLLIN, 0}};
    int64_t began_at = real_time();
    int count = ppoll(ready, COUNT(ready),
                      has_limit ? &(struct timespec){wait / BILLION, wait % BILLION} : NULL, NULL);
    int64_t waited = real_time() - began_at;
    now += count ? MIN(waited, wait) : gap;
    if (ready[1].revents)
        take_order();
}

/* The loop's timers go before a timerfd, as they do when a suspended process goes on. */
int __wrap_sd_event_loop(sd_event *loop)
{
    const char *descriptor = getenv("FAKE_TIME");
    if (!descriptor)
        return __real_sd_event_loop(loop);
    orders = (int)strtol(descriptor, NULL, 10);
    while (sd_event_get_state(loop) != SD_EVENT_FINISHED) {
        bool has_rung = ring_alarms(true) || ring_alarms(false);
        int result = sd_event_run(loop, 0);
        if (result < 0)
            return result;
        if (!result && !has_rung)
            wait_for_event(loop);
    }
    int code = 0;
    sd_event_get_exit_code(loop, &code);
    return code;
}
