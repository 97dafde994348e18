/* Linked over the real program, so that a test can set its wall clock and time zone, and nobody
 * else's: the file $FAKE_CLOCK holds the seconds to add, and the link $FAKE_ZONE stands in for
 * /etc/localtime. With $FAKE_SPEED, the monotonic clock and its timers run that many times faster.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-event.h>
#include <time.h>
#include <unistd.h>

enum { BILLION = 1000000000 };

int __real_clock_gettime(clockid_t clock, struct timespec *now);
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);
int __real_sd_event_source_set_time(sd_event_source *source, uint64_t microseconds);
int __wrap_sd_event_source_set_time(sd_event_source *source, uint64_t microseconds);

static int speed(void)
{
    const char *factor = getenv("FAKE_SPEED");
    return factor ? (int)strtol(factor, NULL, 10) : 1;
}

int __wrap_sd_event_source_set_time(sd_event_source *source, uint64_t microseconds)
{
    return __real_sd_event_source_set_time(source, (microseconds + speed() - 1) / speed());
}

static void follow_zone(void)
{
    const char *link = getenv("FAKE_ZONE");
    const char *present = getenv("TZ");
    char zone[PATH_MAX] = "";
    if (link && readlink(link, zone, sizeof zone - 1) > 0 &&
        (!present || strcmp(present, zone) != 0))
        setenv("TZ", zone, 1);
}

int __wrap_clock_gettime(clockid_t clock, struct timespec *now)
{
    int result = __real_clock_gettime(clock, now);
    if (clock == CLOCK_MONOTONIC)
        *now = (struct timespec){now->tv_sec * speed() + (int64_t)now->tv_nsec * speed() / BILLION,
                                 (int64_t)now->tv_nsec * speed() % BILLION};
    const char *path = getenv("FAKE_CLOCK");
    FILE *file = path && clock == CLOCK_REALTIME ? fopen(path, "re") : NULL;
    if (!file)
        return result;
    char line[32];
    if (fgets(line, sizeof line, file))
        now->tv_sec += strtoll(line, NULL, 10);
    fclose(file);
    follow_zone();
    return result;
}
