#include "schedule/schedule.h"

#include "calendar/date.h"
#include "schedule/days.h"
#include "sky/daylight.h"

/* Zones, longitudes and offsets move a day's range at most this many days from that day in UTC. */
enum { DAYS_BEHIND = 4, DAYS_AHEAD = 2, DAYS_SEARCHED = 370 };

/* From its start up to, but without, its end. Empty unless the end is later. */
struct span {
    double start, end;
};

static int day_of(double date)
{
    return (int)floor(date / DAY_SECONDS);
}

static double zone_offset(double date)
{
    time_t seconds = (time_t)date;
    struct tm fields = {0};
    localtime_r(&seconds, &fields);
    return (double)fields.tm_gmtoff;
}

/* When the local clock first shows this time or a later one: so the first of a repeated hour, and
 * the end of a skipped one. */
static double clock_reaches(int day, int seconds)
{
    double face = (double)day * DAY_SECONDS + seconds;
    double before = zone_offset(face - DAY_SECONDS);
    if (zone_offset(face - before) == before)
        return face - before;
    double after = zone_offset(face + DAY_SECONDS);
    double early = face - after;
    if (zone_offset(early) == after)
        return early;
    double late = face - before;
    while (late - early > 1) {
        double middle = floor((early + late) / 2);
        if (zone_offset(middle) == after)
            late = middle;
        else
            early = middle;
    }
    return late;
}

/* This ignores the sun's actual times, or sunset-23:00 would last all day once the sun sets at
 * 23:30. */
static bool ends_next_day(const struct range *range)
{
    enum { NOON = 12 * HOUR_SECONDS, SMALL_HOURS = 3 * HOUR_SECONDS, LATE = 21 * HOUR_SECONDS };
    struct time_of_day start = range->start;
    struct time_of_day end = range->end;
    if (start.anchor == end.anchor)
        return end.seconds < start.seconds;
    if (start.anchor == ANCHOR_CLOCK)
        return start.seconds >= (end.anchor == ANCHOR_SUNRISE ? NOON : LATE);
    if (end.anchor == ANCHOR_CLOCK)
        return end.seconds <= (start.anchor == ANCHOR_SUNSET ? NOON : SMALL_HOURS);
    return start.anchor == ANCHOR_SUNSET;
}

/* Near the date line, the calendar can be a day away from the sun's own count. */
static int solar_day_of(struct location location, int day)
{
    double noon = clock_reaches(day, DAY_SECONDS / 2);
    return day + (int)lround((noon - daylight_noon(location, day)) / DAY_SECONDS);
}

static double moment_of(struct time_of_day time, struct location location, int day, int solar_day)
{
    if (time.anchor == ANCHOR_CLOCK)
        return clock_reaches(day, time.seconds);
    return time.seconds + (time.anchor == ANCHOR_SUNRISE ? daylight_sunrise(location, solar_day)
                                                         : daylight_sunset(location, solar_day));
}

static struct span span_of(const struct range *range, struct location location, int day)
{
    if (range->days && !days_include(range->days, day))
        return (struct span){-INFINITY, -INFINITY};
    bool is_mixed = (range->start.anchor == ANCHOR_CLOCK) != (range->end.anchor == ANCHOR_CLOCK);
    bool needs_calendar = is_mixed || (range->days && range->start.anchor != ANCHOR_CLOCK);
    int solar_day = needs_calendar ? solar_day_of(location, day) : day;
    int later = ends_next_day(range);
    return (struct span){moment_of(range->start, location, day, solar_day),
                         moment_of(range->end, location, day + later, solar_day + later)};
}

/* The latest end of the spans that hold the date, or the date itself if none does. */
static double reach(const struct hours *hours, struct location location, double date)
{
    double end = date;
    for (int day = day_of(date) - DAYS_BEHIND; day <= day_of(date) + DAYS_AHEAD; day++) {
        for (int i = 0; i < hours->count; i++) {
            struct span span = span_of(&hours->ranges[i], location, day);
            if (span.start <= date)
                end = fmax(end, span.end);
        }
    }
    return end;
}

static double next_end(const struct hours *hours, struct location location, double date,
                       double limit)
{
    while (date < limit) {
        double end = reach(hours, location, date);
        if (end == date)
            return end;
        date = end;
    }
    return INFINITY;
}

static double next_start(const struct hours *hours, struct location location, double date,
                         double limit)
{
    double start = limit;
    for (int day = day_of(date) - DAYS_BEHIND; day <= day_of(start) + DAYS_AHEAD; day++) {
        for (int i = 0; i < hours->count; i++) {
            struct span span = span_of(&hours->ranges[i], location, day);
            if (span.start > date && span.end > span.start)
                start = fmin(start, span.start);
        }
    }
    return start < limit ? start : INFINITY;
}

/* Returns whether the hours hold the date, and brings *until forward to when that changes. */
static bool holds(const struct hours *hours, struct location location, double date, double *until)
{
    bool inside = reach(hours, location, date) > date;
    double limit = fmin(*until, date + (double)DAYS_SEARCHED * DAY_SECONDS);
    *until = fmin(*until, inside ? next_end(hours, location, date, limit)
                                 : next_start(hours, location, date, limit));
    return inside;
}

struct period schedule_period(const struct schedule *schedule, struct location location,
                              double date)
{
    tzset(); /* localtime_r alone does not notice that the zone has changed */
    struct period period = {.until = INFINITY};
    period.off = holds(&schedule->off, location, date, &period.until);
    period.dim = holds(&schedule->dim, location, date, &period.until);
    return period;
}

bool schedule_holds(const struct hours *hours, struct location location, double date)
{
    tzset();
    return reach(hours, location, date) > date;
}

double schedule_next_change(const struct hours *hours, struct location location, double date)
{
    tzset();
    double until = INFINITY;
    holds(hours, location, date, &until);
    return until;
}
