/* What has been reported of the weather, and when. Each value has an age of its own, since a
 * home's station may know the wind while a forecast gives the clouds. Pure. */
#pragma once

#include "weather/weather.h"

/* Seconds. */
#define WEATHER_LIFETIME (6 * 3600.0)
#define MEASUREMENT_PRECEDENCE 3600.0

/* A time by both clocks, because a Pi's wall clock may be far out and then jump. */
struct moment {
    double date, monotonic;
};

struct weather_entry {
    bool is_known, is_forecast;
    double value;
    struct moment heard;
    uint32_t origin; /* the place and server that moonpane-weather had it from, or else 0 */
};

/* A zeroed one has had no report. */
struct weather_record {
    struct weather_entry entries[WEATHER_COUNT];
    bool has_heard; /* a report since the last `weather off` */
    struct moment last_heard;
};

/* By whichever clock says that it is longer ago. */
double moment_age(struct moment then, struct moment now);

void weather_record_take(struct weather_record *record, const struct weather *report,
                         uint32_t origin, struct moment now);
/* Forgets moonpane-weather's values, apart from those of one origin. With `from_anyone`, it forgets
 * the forecasts of other programs too. Returns whether there were any. */
bool weather_record_forget_forecast(struct weather_record *record, uint32_t kept_origin,
                                    bool from_anyone);
/* Forgets the values that have outlived WEATHER_LIFETIME. Returns whether there were any. */
bool weather_record_expire(struct weather_record *record, struct moment now);
/* For one that was saved by an earlier run, whose monotonic clock means nothing now. */
void weather_record_resume(struct weather_record *record, struct moment now);

struct weather weather_record_values(const struct weather_record *record);
/* Whether there was weather, and all of it has expired or been withdrawn. */
bool weather_record_is_stale(const struct weather_record *record);
