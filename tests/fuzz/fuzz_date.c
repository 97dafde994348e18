/* Dates, against a regular expression and a count of days. */
#include "fuzz.h"

#include <regex.h>
#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "calendar/date.h"

#define TWO "([0-9]{2})"
#define TIME "([Tt ]" TWO "(:?" TWO "(:?" TWO "([.,]([0-9]+))?)?)?)?"
#define ZONE " ?([Zz]|[Uu][Tt][Cc]|([+-])" TWO "(:?" TWO ")?)?"

enum { YEAR = 1, MONTH, DAY, HOUR = 5, MINUTE = 7, SECOND = 9, FRACTION = 11 };
enum { ANY_ZONE = 12, SIGN, ZONE_HOURS, ZONE_MINUTES = 16, GROUPS };

static const double UNTOUCHED = 0.123;

struct match {
    const char *text;
    regmatch_t groups[GROUPS];
};

static bool has(const struct match *match, int group)
{
    return match->groups[group].rm_so >= 0;
}

static int field(const struct match *match, int group)
{
    int value = 0;
    for (int at = match->groups[group].rm_so; at < match->groups[group].rm_eo; at++)
        value = 10 * value + match->text[at] - '0';
    return value;
}

static int days_in(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0 && (year % 100 || year % 400 == 0));
}

static bool is_in_the_calendar(const struct match *match)
{
    int year = field(match, YEAR);
    int month = field(match, MONTH);
    return year >= 1800 && year <= 2200 && month >= 1 && month <= 12 && field(match, DAY) >= 1 &&
           field(match, DAY) <= days_in(year, month);
}

/* The minute that the text shows, as if its zone were UTC. */
static double face_of(const struct match *match)
{
    static const int DAYS_FROM_1800_TO_1970 = 62091;
    int days = field(match, DAY) - 1 - DAYS_FROM_1800_TO_1970;
    for (int year = 1800; year < field(match, YEAR); year++)
        days += 337 + days_in(year, 2);
    for (int month = 1; month < field(match, MONTH); month++)
        days += days_in(field(match, YEAR), month);
    return ((days * 24.0 + field(match, HOUR)) * 60 + field(match, MINUTE)) * 60;
}

static void require_meaning(const struct match *match, double date)
{
    require(is_in_the_calendar(match));
    double minute = date - field(match, SECOND);
    if (has(match, FRACTION)) {
        regmatch_t digits = match->groups[FRACTION];
        AUTO_FREE char *fraction =
            xasprintf("0.%.*s", (int)(digits.rm_eo - digits.rm_so), match->text + digits.rm_so);
        minute -= strtod(fraction, NULL);
    }
    double offset = face_of(match) - minute;
    if (has(match, ANY_ZONE)) {
        int sign = has(match, SIGN) && match->text[match->groups[SIGN].rm_so] == '-' ? -1 : 1;
        require(fabs(offset -
                     sign * 60 * (60 * field(match, ZONE_HOURS) + field(match, ZONE_MINUTES))) <
                1e-4);
        return;
    }
    /* Where the clocks skip midnight, the day starts when they do. */
    bool is_midnight = field(match, HOUR) % 24 == 0 && !field(match, MINUTE);
    require(fabs(offset - (double)date_local(round(minute)).tm_gmtoff) <
            (is_midnight ? 3601 : 1e-4));
}

static bool is_beyond_doubt(const struct match *match)
{
    return is_in_the_calendar(match) && has(match, ANY_ZONE) && field(match, HOUR) < 24 &&
           field(match, MINUTE) < 60 && field(match, SECOND) < 60 &&
           field(match, ZONE_HOURS) <= 14 && field(match, ZONE_MINUTES) < 60;
}

static void require_round_trip(double date)
{
    char text[DATE_TEXT_SIZE];
    date_format(date, text);
    bool is_within_the_years = strcmp(text, "1800") > 0 && strcmp(text, "2201") < 0;
    double again;
    struct error error;
    require(parse_date(text, &again, &error) == is_within_the_years);
    require(!is_within_the_years || fabs(again - date) <= 0.5);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const zones[] = {"UTC", "Europe/London", "America/Santiago",
                                        "Australia/Lord_Howe"};
    static regex_t grammar;
    if (!grammar.re_nsub)
        require(!regcomp(&grammar, "^([0-9]{4})-?" TWO "-?" TWO TIME ZONE "$", REG_EXTENDED));

    AUTO_FREE char *text = fuzz_string(data, size);
    struct match match = {.text = text};
    bool matches = regexec(&grammar, text, GROUPS, match.groups, 0) == 0;
    for (int i = 0; i < (matches ? COUNT(zones) : 1); i++) {
        setenv("TZ", zones[i], 1);
        double date = UNTOUCHED;
        struct error error = {""};
        if (!parse_date(text, &date, &error)) {
            require(date == UNTOUCHED && !(matches && is_beyond_doubt(&match)));
            require_message(error.text);
        } else if (!name_equal(text, "now")) {
            require(matches);
            require_meaning(&match, date);
            require_round_trip(date);
        }
    }
    return 0;
}
