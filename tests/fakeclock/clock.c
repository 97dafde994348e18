/* Linked over the real program, so that a test can set its wall clock and time zone, and nobody
 * else's: the file $FAKE_CLOCK holds the seconds to add, and the link $FAKE_ZONE stands in for
 * /etc/localtime. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

int __real_clock_gettime(clockid_t clock, struct timespec *now);
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);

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
