#include "base/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"

static const char digits[] = "0123456789";

/* 1,250 is a thousand times more in some countries than in others. */
static bool has_ambiguous_comma(const char *number)
{
    size_t whole = strspn(number, digits);
    return whole && *number != '0' && number[whole] == ',' &&
           strspn(number + whole + 1, digits) == 3;
}

/* Adds to a refusal, if such a comma is why. */
static void explain_comma(const char *text, struct error *error)
{
    for (; *(text += strcspn(text, digits)); text += strspn(text, digits)) {
        int whole = (int)strspn(text, digits);
        if (has_ambiguous_comma(text)) {
            error_append(error, " (its comma can be read two ways; write %.*s%.3s or %.*s.%.3s)",
                         whole, text, text + whole + 1, whole, text, text + whole + 1);
            return;
        }
    }
}

#define refuse(error, text, ...) (error_set(error, __VA_ARGS__), explain_comma(text, error), false)

/* Moves past a word or a sign, in either letter case, and past the blanks after it. */
static bool scan_word(const char **text, const char *word)
{
    if (strncasecmp(*text, word, strlen(word)) != 0)
        return false;
    *text += strlen(word);
    *text += text_blank_span(*text);
    return true;
}

static int scan_sign(const char **text)
{
    static const char *const signs[] = {"+", "-", "\u2212", "\u2013"};
    for (int i = 0; i < COUNT(signs); i++) {
        if (text_starts_with(*text, signs[i])) {
            *text += strlen(signs[i]);
            return i ? -1 : 1;
        }
    }
    return 1;
}

int leading_sign(const char *text)
{
    const char *start = text + text_blank_span(text);
    const char *rest = start;
    int sign = scan_sign(&rest);
    return rest == start ? 0 : sign;
}

bool scan_number(const char **text, double *result)
{
    const char *start = *text + text_blank_span(*text);
    double sign = scan_sign(&start);
    if (has_ambiguous_comma(start))
        return false;

    /* A copy keeps strtod from hexadecimal, "inf" and "nan", and takes a decimal comma. */
    char copy[64] = "";
    size_t length = strspn(start, "0123456789.,eE+-");
    memcpy(copy, start, MIN(length, sizeof copy - 1));
    size_t whole = strspn(copy, digits);
    if (copy[whole] == ',' && isdigit((unsigned char)copy[whole + 1]))
        copy[whole] = '.';
    if (!whole && copy[0] != '.')
        return false;

    char *end;
    double value = strtod(copy, &end);
    if (end == copy || end == copy + sizeof copy - 1 || !isfinite(value))
        return false;
    start += end - copy;
    *text = start + text_blank_span(start);
    *result = sign * value + 0.0; /* the sum turns -0 into 0 */
    return true;
}

bool parse_number(const char *text, double low, double high, double *result, struct error *error)
{
    const char *rest = text;
    double value = 0;
    bool ok = scan_number(&rest, &value);
    if (ok && high <= 10 && scan_word(&rest, "%"))
        value /= 100;
    if (!ok || *rest || value < low || value > high)
        return refuse(error, text, "'%s' is not a number from %g to %g", text, low, high);
    *result = value;
    return true;
}

/* The caller frees it. */
static char *without_degrees(const char *text)
{
    static const char *const marks[] = {"\u00b0", "\u00ba", "degrees", "deg"};
    for (int i = 0; i < COUNT(marks); i++)
        if (text_ends_with(text, marks[i]))
            return xasprintf("%.*s", (int)(strlen(text) - strlen(marks[i])), text);
    return xstrdup(text);
}

bool parse_angle(const char *text, double low, double high, double *result, struct error *error)
{
    AUTO_FREE char *number = without_degrees(text);
    return parse_number(number, low, high, result, error);
}

static bool parse_separated(const char *text, const char *separators, int count, double low,
                            double high, double *result)
{
    struct strings parts = {0};
    strings_split(&parts, text, separators);
    AUTO_FREE double *numbers = xcalloc(count, sizeof *numbers);
    bool ok = parts.count == count;
    for (int i = 0; ok && i < count; i++) {
        char *part = parts.items[i];
        if (text_ends_with(part, ","))
            part[strlen(part) - 1] = '\0';
        ok = parse_number(part, low, high, &numbers[i], &(struct error){0});
    }
    strings_finish(&parts);
    if (ok)
        memcpy(result, numbers, count * sizeof *numbers);
    return ok;
}

bool parse_numbers(const char *text, int count, double low, double high, double *result,
                   struct error *error)
{
    /* If commas that all separate make too many, those between digits are decimal. */
    return parse_separated(text, ", \t()", count, low, high, result) ||
           parse_separated(text, "; \t()", count, low, high, result) ||
           fail(error, "'%s' is not %d numbers with commas between them", text, count);
}

static bool scan_bound(const char **text, double *result)
{
    if (!scan_number(text, result))
        return false;
    *result /= scan_word(text, "%") ? 100 : 1;
    return true;
}

bool parse_range(const char *text, double limit, double *low, double *high, struct error *error)
{
    const char *rest = text;
    double from = 0;
    double to = 0;
    bool ok = scan_bound(&rest, &from) && scan_word(&rest, "to") && scan_bound(&rest, &to);
    /* 10 to 50% could start at 10 or at 0.1. */
    bool is_ambiguous =
        from != 0 && to != 0 && strchr(text, '%') && strchr(text, '%') == strrchr(text, '%');
    if (!ok || *rest || is_ambiguous || from >= to || fmax(-from, to) > limit)
        return refuse(
            error, text,
            "'%s' is not a range such as '0 to 1' or '10%% to 50%%', the lower number first", text);
    *low = from;
    *high = to;
    return true;
}

bool parse_integer(const char *text, int low, int high, int *result, struct error *error)
{
    const char *rest = text;
    double value;
    if (!scan_number(&rest, &value) || *rest || value != floor(value) || value < low ||
        value > high)
        return refuse(error, text, "'%s' is not a whole number from %d to %d", text, low, high);
    *result = (int)value;
    return true;
}

bool parse_percentage(const char *text, double *result, struct error *error)
{
    const char *rest = text;
    double value;
    if (!scan_number(&rest, &value) || (*rest && strcmp(rest, "%") != 0) || value < 0 ||
        value > 100)
        return refuse(error, text, "'%s' is not a percentage from 0 to 100", text);
    *result = value / 100;
    return true;
}

bool parse_switch(const char *text, bool *result, struct error *error)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    int index = names_index(TABLE(words), text);
    if (index < 0)
        return fail(error, "'%s' is not yes or no", text);
    *result = index % 2;
    return true;
}

/* Reads a unit of time at *text. Returns its length in seconds, or 0. */
static double scan_time_unit(const char **text)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {
        {"ms", 0.001},   {"s", 1},     {"sec", 1},     {"secs", 1},     {"second", 1},
        {"seconds", 1},  {"m", 60},    {"min", 60},    {"mins", 60},    {"minute", 60},
        {"minutes", 60}, {"h", 3600},  {"hr", 3600},   {"hrs", 3600},   {"hour", 3600},
        {"hours", 3600}, {"d", 86400}, {"day", 86400}, {"days", 86400},
    };
    char word[16] = "";
    for (int i = 0; i < COUNT(word) - 1 && isalpha((unsigned char)**text); i++)
        word[i] = *(*text)++;
    *text += text_blank_span(*text);
    int index = names_index(TABLE(units), word);
    return index < 0 ? 0 : units[index].seconds;
}

bool parse_duration(const char *text, double low, double high, double *result, struct error *error)
{
    const char *rest = text;
    double total = 0;
    do {
        bool first = rest == text;
        double amount = 0;
        double unit = 0;
        if (scan_number(&rest, &amount) && amount >= 0)
            unit = first && !*rest ? 1 : scan_time_unit(&rest);
        if (unit == 0)
            return refuse(error, text, "'%s' is not a length of time, such as 45s, 10m or 1h30m",
                          text);
        total += amount * unit;
    } while (*rest);

    if (total < low || total > high)
        return fail(error, "'%s' is not between %.9g and %.9g seconds", text, low, high);
    *result = total;
    return true;
}

static bool scan_side(const char **text, int *side)
{
    double value;
    if (!scan_number(text, &value) || value < 1 || value > SIZE_LIMIT || value != floor(value))
        return false;
    *side = (int)value;
    return true;
}

static bool scan_times_sign(const char **text)
{
    return scan_word(text, "x") || scan_word(text, "*") || scan_word(text, "\u00d7");
}

bool parse_size(const char *text, struct size *result, struct error *error)
{
    const char *rest = text;
    struct size size;
    if (!scan_side(&rest, &size.width) || !scan_times_sign(&rest) ||
        !scan_side(&rest, &size.height) || *rest)
        return fail(error, "'%s' is not a size such as 1920x1080, with sides from 1 to %d", text,
                    SIZE_LIMIT);
    *result = size;
    return true;
}

bool parse_rotation(const char *text, int *result, struct error *error)
{
    int angle;
    AUTO_FREE char *number = without_degrees(text);
    if (!parse_integer(number, -270, 360, &angle, error) || angle % 90)
        return fail(error, "'%s' is not 0, 90, 180 or 270", text);
    *result = (angle + 360) % 360;
    return true;
}

static bool parse_hex_colour(const char *hex, double result[3])
{
    size_t length = strlen(hex);
    if ((length != 3 && length != 6) || strspn(hex, "0123456789abcdefABCDEF") != length)
        return false;
    unsigned long packed = strtoul(hex, NULL, 16);
    int bits = length == 3 ? 4 : 8;
    unsigned long full = (1UL << bits) - 1;
    for (int i = 0; i < 3; i++)
        result[i] = (double)(packed >> (2 - i) * bits & full) / (double)full;
    return true;
}

bool parse_colour(const char *text, double result[3], struct error *error)
{
    return parse_hex_colour(text + (*text == '#'), result) ||
           parse_numbers(text, 3, 0, 1, result, error) ||
           fail(error, "'%s' is not a colour such as #ffaa00 or 1,0.67,0", text);
}
