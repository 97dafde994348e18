#include "calendar/date.h"

#include <ctype.h>
#include <string.h>

#include "base/clock.h"
#include "base/names.h"

/* ERFA's sun is fitted to 1900-2100, and is only twice as far out at these. */
enum { FIRST_YEAR = 1800, LAST_YEAR = 2200 };

struct written {
    int year, month, day, hour, minute, second;
    double fraction;
    bool has_zone;
    int zone_sign, zone_hours, zone_minutes;
};

static bool scan_one_of(const char **text, const char *characters)
{
    bool found = **text && strchr(characters, **text);
    *text += found;
    return found;
}

/* A field of exactly so many digits, perhaps after a separator. */
static bool scan_field(const char **text, const char *separators, int digits, int *result)
{
    const char *at = *text;
    scan_one_of(&at, separators);
    int value = 0;
    for (int i = 0; i < digits; i++) {
        if (!isdigit((unsigned char)*at))
            return false;
        value = value * 10 + (*at++ - '0');
    }
    *text = at;
    *result = value;
    return true;
}

static bool scan_time(const char **text, struct written *date)
{
    if (!scan_field(text, "", 2, &date->hour))
        return false;
    if (!scan_field(text, ":", 2, &date->minute) || !scan_field(text, ":", 2, &date->second) ||
        !scan_one_of(text, ".,"))
        return true;
    int places = 0;
    for (int digit; scan_field(text, "", 1, &digit);)
        date->fraction += digit * pow(10, --places);
    return places;
}

static bool scan_zone(const char **text, struct written *date)
{
    scan_one_of(text, " ");
    date->has_zone = **text;
    if (!**text || scan_one_of(text, "Zz"))
        return true;
    if (!strcasecmp(*text, "UTC")) {
        *text += strlen(*text);
        return true;
    }
    date->zone_sign = **text == '-' ? -1 : 1;
    if (!scan_one_of(text, "+-") || !scan_field(text, "", 2, &date->zone_hours))
        return false;
    scan_field(text, ":", 2, &date->zone_minutes);
    return true;
}

static bool read_date(const char *text, struct written *date)
{
    if (!scan_field(&text, "", 4, &date->year) || !scan_field(&text, "-", 2, &date->month) ||
        !scan_field(&text, "-", 2, &date->day))
        return false;
    /* A space may come before the time, or before a zone that has none. */
    bool has_time = scan_one_of(&text, isdigit((unsigned char)text[*text == ' ']) ? "Tt " : "Tt");
    return (!has_time || scan_time(&text, date)) && scan_zone(&text, date) && !*text;
}

static int days_in_month(int year, int month)
{
    struct tm last = {.tm_year = year - 1900, .tm_mon = month, .tm_mday = 0};
    timegm(&last);
    return last.tm_mday;
}

static bool check_fields(const struct written *date, struct error *error)
{
    bool ends_day = !date->minute && !date->second && date->fraction == 0; /* 24:00 */
    const struct {
        const char *name;
        int value, low, high;
    } fields[] = {
        {"year", date->year, FIRST_YEAR, LAST_YEAR},
        {"month", date->month, 1, 12},
        {"day", date->day, 1, days_in_month(date->year, date->month)},
        {"hour", date->hour, 0, ends_day ? 24 : 23},
        {"minute", date->minute, 0, 59},
        {"second", date->second, 0, date->minute == 59 ? 60 : 59},
        {"zone's hours", date->zone_hours, 0, 14},
        {"zone's minutes", date->zone_minutes, 0, 59},
    };
    for (int i = 0; i < COUNT(fields); i++)
        if (fields[i].value < fields[i].low || fields[i].value > fields[i].high)
            return fail(error, "the %s must be from %d to %d", fields[i].name, fields[i].low,
                        fields[i].high);
    return true;
}

static bool to_seconds(const struct written *date, double *result, struct error *error)
{
    struct tm fields = {
        .tm_year = date->year - 1900,
        .tm_mon = date->month - 1,
        .tm_mday = date->day,
        .tm_hour = date->hour,
        .tm_min = date->minute,
        .tm_isdst = -1,
    };
    int offset = date->zone_sign * (date->zone_hours * 3600 + date->zone_minutes * 60);
    time_t minute = date->has_zone ? timegm(&fields) - offset : mktime(&fields);
    /* Where the clocks skip midnight, the day still has a start. */
    bool is_midnight = date->hour % 24 == 0 && !date->minute;
    if (!is_midnight && (fields.tm_hour != date->hour || fields.tm_min != date->minute))
        return fail(error, "the local clocks skip that time; add a zone, such as Z or +01:00");
    *result = (double)minute + date->second + date->fraction;
    return true;
}

bool parse_date(const char *text, double *result, struct error *error)
{
    if (name_equal(text, "now")) {
        *result = clock_wall();
        return true;
    }
    struct written date = {0};
    if (!read_date(text, &date))
        return fail(error, "'%s' is not a date such as 2026-03-03, 2026-03-03T11:33Z or now", text);
    if (!check_fields(&date, error) || !to_seconds(&date, result, error))
        return fail(error, "in '%s', %s", text, error->text);
    return true;
}

void date_format(double date, char text[DATE_TEXT_SIZE])
{
    time_t seconds = (time_t)llround(date);
    struct tm fields = {0};
    gmtime_r(&seconds, &fields);
    strftime(text, DATE_TEXT_SIZE, "%Y-%m-%dT%H:%M:%SZ", &fields);
}

struct tm date_local(double date)
{
    time_t seconds = (time_t)floor(date);
    struct tm fields = {0};
    tzset(); /* localtime_r alone does not notice that the zone has changed */
    localtime_r(&seconds, &fields);
    return fields;
}

double date_local_midnight(double date, int days)
{
    struct tm day = date_local(date);
    struct tm midnight = {.tm_year = day.tm_year,
                          .tm_mon = day.tm_mon,
                          .tm_mday = day.tm_mday + days,
                          .tm_isdst = -1};
    return (double)mktime(&midnight);
}
