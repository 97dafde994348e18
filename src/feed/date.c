/* The local date and time, which is updated for each frame. */
#include <time.h>

#include "feed/feed.h"

enum { DATE_SIZE = sizeof(float[4]) };

static const struct feed_uniform uniform = {DATE_UNIFORM, 0, DATE_SIZE};

static void update(void *state, struct viewpoint viewpoint, double elapsed)
{
    float *date = state;
    struct tm local = {0};
    localtime_r(&(time_t){(time_t)floor(viewpoint.date)}, &local);
    date[0] = (float)(1900 + local.tm_year);
    date[1] = (float)local.tm_mon;
    date[2] = (float)local.tm_mday;
    date[3] =
        (float)(3600 * local.tm_hour + 60 * local.tm_min + local.tm_sec + wrap(viewpoint.date, 1));
}

const struct feed_type date_feed = {&uniform, 1, DATE_SIZE, 0, update};
