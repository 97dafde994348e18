#include "schedule/hours.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/parse.h"
#include "base/text.h"
#include "schedule/days.h"

enum { NOON = 12 * HOUR_SECONDS, MIDNIGHT = 2 * NOON, OFFSET_LIMIT = 6 * HOUR_SECONDS };

enum notation {
    NOTATION_PLAIN,  /* 06:30, 23:00, noon, sunset */
    NOTATION_TWELVE, /* 6:30am */
    NOTATION_EITHER, /* 6:30, 11:00: read on the 24-hour clock, if the other end allows */
};

struct written {
    struct time_of_day time;
    enum notation notation;
};

static const char *const anchor_names[] = {
    [ANCHOR_SUNRISE] = "sunrise", [ANCHOR_SUNSET] = "sunset"};

static bool scan_word(const char **text, const char *word)
{
    bool found = text_starts_with(*text, word);
    *text += found ? strlen(word) : 0;
    return found;
}

/* Returns how many digits it read: at most two. */
static int scan_digits(const char **text, int *value)
{
    int count = 0;
    for (*value = 0; count < 2 && isdigit((unsigned char)**text); count++)
        *value = *value * 10 + (*(*text)++ - '0');
    return count;
}

/* True for the comma in sunset+1,5h, and false for that in 01:00-02:00,3am-4am. */
static bool is_decimal_comma(const char *text, const char *at)
{
    if (*at != ',' || at == text || !isdigit((unsigned char)at[-1]) ||
        !isdigit((unsigned char)at[1]))
        return false;
    at += 1 + strspn(at + 1, "0123456789");
    at += strspn(at, " ");
    return *at && strchr("hms", *at);
}

/* In lower case, with plain dashes, spaces and decimal points. */
static char *simplify(const char *text)
{
    static const char *const dashes[] = {"\u2010", "\u2011", "\u2013", "\u2014", "\u2212"};
    char *simple = xcalloc(strlen(text) + 1, 1);
    for (char *out = simple; *text; out++) {
        for (int i = 0; !*out && i < COUNT(dashes); i++)
            if (scan_word(&text, dashes[i]))
                *out = '-';
        if (!*out)
            *out = scan_word(&text, "\t") ? ' ' : (char)tolower((unsigned char)*text++);
    }
    text_simplify_blanks(simple);
    for (char *at = simple; *at; at++)
        *at = is_decimal_comma(simple, at) ? '.' : *at;
    return simple;
}

static bool refuse_time(const char *text, struct error *error)
{
    return fail(error, "'%.80s' is not a time such as 23:30, 11pm, sunrise or sunset-30m", text);
}

static bool parse_clock(const char *text, struct written *result, struct error *error)
{
    static const char *const halves[] = {"am", "pm", "a.m.", "p.m.", "a.m", "p.m"};
    const char *rest = text;
    int hour;
    int minute = 0;
    if (!scan_digits(&rest, &hour))
        return refuse_time(text, error);
    bool has_minutes = scan_word(&rest, ":") || scan_word(&rest, ".");
    if (has_minutes && (scan_digits(&rest, &minute) != 2 || minute > 59))
        return refuse_time(text, error);
    rest += strspn(rest, " ");
    int half = names_index(TABLE(halves), rest);
    if (half < 0 && *rest)
        return refuse_time(text, error);
    if (half >= 0 && (hour < 1 || hour > 12))
        return fail(error, "in '%.80s', am and pm need an hour from 1 to 12", text);

    enum notation notation = *text == '0' || hour > 12 ? NOTATION_PLAIN : NOTATION_EITHER;
    if (half >= 0) {
        notation = NOTATION_TWELVE;
        hour = hour % 12 + half % 2 * 12;
    }
    if (notation == NOTATION_EITHER && !has_minutes)
        return fail(error, "'%d' could be morning or evening; write %dam, %dpm or %02d:00", hour,
                    hour, hour, hour);
    *result = (struct written){{ANCHOR_CLOCK, hour * HOUR_SECONDS + minute * 60}, notation};
    return result->time.seconds <= MIDNIGHT ||
           fail(error, "'%.80s' is not a time from 00:00 to 24:00", text);
}

static bool parse_offset(const char *text, int *result, struct error *error)
{
    text += strspn(text, " ");
    double seconds = 0;
    bool has_sign = *text == '+' || *text == '-';
    if (*text && (!has_sign || !isalpha((unsigned char)text[strlen(text) - 1]) ||
                  !parse_duration(text + 1, 0, OFFSET_LIMIT, &seconds, error)))
        return fail(error, "'%.80s' is not an offset of up to %dh, such as -30m or +1h", text,
                    OFFSET_LIMIT / HOUR_SECONDS);
    *result = (int)lround(*text == '-' ? -seconds : seconds);
    return true;
}

static bool parse_time(const char *start, size_t length, struct written *result,
                       struct error *error)
{
    AUTO_FREE char *copy = xasprintf("%.*s", (int)length, start);
    const char *text = text_trim(copy);
    *result = (struct written){0};
    for (enum anchor anchor = ANCHOR_SUNRISE; anchor <= ANCHOR_SUNSET; anchor++) {
        if (scan_word(&text, anchor_names[anchor])) {
            result->time.anchor = anchor;
            return parse_offset(text, &result->time.seconds, error);
        }
    }
    if (name_equal(text, "noon") || name_equal(text, "midday")) {
        result->time.seconds = NOON;
        return true;
    }
    return name_equal(text, "midnight") || parse_clock(text, result, error);
}

/* A dash may be an offset's sign, so each is tried as the one between the two ends. */
static bool parse_ends(const char *text, struct written *start, struct written *end,
                       struct error *error)
{
    error_set(error, "'%.80s' needs a start and an end, as in 23:30-06:30; or write never", text);
    bool is_first = true;
    for (const char *at = text; *at; at++) {
        const char *rest = at;
        if (!scan_word(&rest, "-") && !scan_word(&rest, " to ") && !scan_word(&rest, " until "))
            continue;
        struct error ignored;
        if (parse_time(text, at - text, start, is_first ? error : &ignored) &&
            parse_time(rest, strlen(rest), end, error))
            return true;
        is_first = false;
    }
    return false;
}

/* Whether an end that has no am or pm may well have been meant for the other half of the day. */
static bool is_ambiguous(const struct written *start, const struct written *end)
{
    int from = start->time.seconds;
    int to = end->time.seconds;
    if (start->notation == NOTATION_TWELVE) /* 1pm-5:00, but not 11pm-7:00 */
        return end->notation == NOTATION_EITHER && (to + NOON > from || to >= NOON);
    if (start->notation == NOTATION_EITHER && end->notation == NOTATION_EITHER) /* 11:00-7:00 */
        return to < from && to < 10 * HOUR_SECONDS;
    return start->notation == NOTATION_EITHER && end->notation == NOTATION_TWELVE;
}

static bool is_same_time(struct time_of_day start, struct time_of_day end)
{
    return start.anchor == end.anchor &&
           (start.seconds == end.seconds || start.seconds == end.seconds + MIDNIGHT);
}

static bool parse_one_range(const char *text, struct range *result, struct error *error)
{
    struct written start;
    struct written end;
    if (!parse_ends(text, &start, &end, error))
        return false;
    if (is_ambiguous(&start, &end))
        return fail(error,
                    "'%.80s' can be read two ways; give both ends am or pm, or use the 24-hour "
                    "clock, as in 23:00-07:00",
                    text);
    if (is_same_time(start.time, end.time))
        return fail(error, "'%.80s' ends as it starts; write never, or 00:00-24:00 for all day",
                    text);
    *result = (struct range){.start = start.time, .end = end.time};
    return true;
}

static bool parse_times(const char *text, struct range *result, struct error *error)
{
    if (name_equal(text, "all day")) {
        *result = (struct range){.end.seconds = MIDNIGHT};
        return true;
    }
    if (days_are_named_in(text))
        return fail(error,
                    "in '%.80s', days can only come first, as in Mon-Fri 09:00-17:00; for a span "
                    "of days, give several ranges, as in Fri 18:00-24:00, Sat-Sun",
                    text);
    if (parse_one_range(text, result, error))
        return true;
    /* A word and then a clock time is likelier a misspelt day than anything else. */
    const char *word = text + strspn(text, "- ");
    int length = (int)strcspn(word, " 0123456789");
    if (length && word[length] == ' ' && isdigit((unsigned char)word[length + 1]) &&
        !text_starts_with(word, "sun"))
        error_set(error, "'%.*s' is not a day such as Mon, Friday or weekends", MIN(length, 80),
                  word);
    return false;
}

/* A comma separates ranges, but also the days of one, as in `Mon, Wed 9am-5pm`. So days that stand
 * alone are `listed` until a range takes them. At the end they are whole days. */
static bool parse_part(const char *part, bool is_last, unsigned *listed, struct hours *hours,
                       struct error *error)
{
    const char *times = part;
    unsigned days = days_scan(&times);
    static const char *const fillers[] = {":", "from "};
    for (int i = 0; days && i < COUNT(fillers); i++)
        if (scan_word(&times, fillers[i]))
            times += strspn(times, " ");
    if (days && !*times && !is_last) {
        *listed |= days;
        return true;
    }
    struct range range;
    if (!parse_times(days && !*times ? "all day" : times, &range, error))
        return false;
    if (*listed && (!days || (*times && (*listed | days) == DAYS_ALL)))
        return fail(error,
                    "the days before '%.80s' can be read two ways; for whole days, write as in "
                    "'Sun all day,' and otherwise leave out their comma",
                    part);
    if (hours->count == RANGE_LIMIT)
        return fail(error, "there are too many ranges; give at most %d", RANGE_LIMIT);
    range.days = (*listed | days) % DAYS_ALL;
    hours->ranges[hours->count++] = range;
    *listed = 0;
    return true;
}

bool hours_parse(const char *text, struct hours *result, struct error *error)
{
    AUTO_FREE char *simple = simplify(text);
    struct strings parts = {0};
    if (!name_equal(simple, "never"))
        strings_split(&parts, simple, ",");
    struct hours hours = {0};
    unsigned listed = 0;
    bool ok = true;
    for (int i = 0; ok && i < parts.count; i++)
        ok = parse_part(parts.items[i], i == parts.count - 1, &listed, &hours, error);
    strings_finish(&parts);
    if (ok)
        *result = hours;
    return ok;
}

static void format_time(struct time_of_day time, struct buffer *out)
{
    if (time.anchor == ANCHOR_CLOCK)
        buffer_printf(out, "%02d:%02d", time.seconds / HOUR_SECONDS, time.seconds / 60 % 60);
    else if (time.seconds % 60)
        buffer_printf(out, "%s%+ds", anchor_names[time.anchor], time.seconds);
    else if (time.seconds)
        buffer_printf(out, "%s%+dm", anchor_names[time.anchor], time.seconds / 60);
    else
        buffer_printf(out, "%s", anchor_names[time.anchor]);
}

void hours_format(const struct hours *hours, struct buffer *out)
{
    if (!hours->count)
        buffer_printf(out, "never");
    for (int i = 0; i < hours->count; i++) {
        buffer_printf(out, "%s", i ? ", " : "");
        days_format(hours->ranges[i].days, out);
        buffer_printf(out, "%s", hours->ranges[i].days ? " " : "");
        format_time(hours->ranges[i].start, out);
        buffer_printf(out, "-");
        format_time(hours->ranges[i].end, out);
    }
}
