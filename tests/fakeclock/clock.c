/* Linked over the real program, so that a test can set its wall clock and nobody else's: the file
 * $FAKE_CLOCK holds the seconds to add. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int __real_clock_gettime(clockid_t clock, struct timespec *now);
int __wrap_clock_gettime(clockid_t clock, struct timespec *now);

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
    return result;
}
