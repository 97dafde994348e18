/* Linked over the real program, so that a test can set its wall clock and time zone, and nobody
 * else's. The file $FAKE_CLOCK holds the seconds to add, and then the date that this made when it
 * was written, which is what counts in simulated time. The link $FAKE_ZONE stands in for
 * /etc/localtime. With $FAKE_SPEED, the monotonic clock and its timers run that many times faster.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "../fakepi/wrapped.h"
#include "calendar/zone.h"
#include "simulation.h"

WRAPPED(clock_gettime);
WRAPPED(sd_event_source_set_time);
WRAPPED(zone_name);

enum { BILLION = 1000000000, SETTING_SIZE = 64 };

static int speed(void)
{
    const char *factor = getenv("FAKE_SPEED");
    return factor ? (int)strtol(factor, NULL, 10) : 1;
}

int __wrap_sd_event_source_set_time(sd_event_source *source, uint64_t microseconds)
{
    if (simulation_is_on())
        return simulation_set_timer(source, microseconds);
    return __real_sd_event_source_set_time(source, (microseconds + speed() - 1) / speed());
}

static void follow_zone(void)
{
    const char *link = getenv("FAKE_ZONE");
    const char *present = getenv("TZ");
    char zone[PATH_MAX] = "";
    if (link && !*zone_in_use() && readlink(link, zone, sizeof zone - 1) > 0 &&
        (!present || strcmp(present, zone) != 0))
        setenv("TZ", zone, 1);
}

char *__wrap_zone_name(void)
{
    follow_zone();
    return __real_zone_name();
}

static void read_setting(char setting[SETTING_SIZE])
{
    const char *path = getenv("FAKE_CLOCK");
    FILE *file = path ? fopen(path, "re") : NULL;
    if (!file)
        return;
    if (fgets(setting, SETTING_SIZE, file))
        follow_zone();
    fclose(file);
}

static struct timespec timespec_of(int64_t nanoseconds)
{
    return (struct timespec){nanoseconds / BILLION, nanoseconds % BILLION};
}

/* It runs on from the moment at which a setting is first seen. */
static struct timespec simulated_date(const char *setting, time_t real_date)
{
    static char seen[SETTING_SIZE];
    static int64_t lead;
    int64_t now = simulation_read_clock();
    if (!lead || strcmp(seen, setting) != 0) {
        const char *date = strchr(setting, ' ');
        lead = (date ? strtoll(date, NULL, 10) : real_date) * BILLION - now;
        snprintf(seen, sizeof seen, "%s", setting);
    }
    return timespec_of(now + lead);
}

int __wrap_clock_gettime(clockid_t clock, struct timespec *now)
{
    int result = __real_clock_gettime(clock, now);
    if (clock == CLOCK_MONOTONIC && simulation_is_on()) {
        *now = timespec_of(simulation_read_clock());
    } else if (clock == CLOCK_MONOTONIC) {
        time_t seconds = now->tv_sec * speed();
        *now = timespec_of((int64_t)now->tv_nsec * speed());
        now->tv_sec += seconds;
    } else if (clock == CLOCK_MONOTONIC_RAW || clock < 0) { /* a child's real and processor time */
        now->tv_sec += simulation_spent() / BILLION;
    }
    if (clock != CLOCK_REALTIME)
        return result;
    char setting[SETTING_SIZE] = "";
    read_setting(setting);
    if (simulation_is_on())
        *now = simulated_date(setting, now->tv_sec);
    else
        now->tv_sec += strtoll(setting, NULL, 10);
    return result;
}
