#include "base/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"

static const char digits[] = "0123456789";
static const char blanks[] = " \t";

bool scan_number(const char **text, double *result)
{
    static const char minus_sign[] = "\u2212";
    const char *start = *text + strspn(*text, blanks);
    double sign = *start == '-' ? -1 : 1;
    if (!strncmp(start, minus_sign, strlen(minus_sign))) {
        sign = -1;
        start += strlen(minus_sign);
    } else if (*start == '-' || *start == '+') {
        start++;
    }

    /* A copy keeps strtod from hexadecimal, "inf" and "nan", and takes a decimal comma. */
    char copy[64] = "";
    size_t length = strspn(start, "0123456789.,eE+-");
    memcpy(copy, start, MIN(length, sizeof copy - 1));
    size_t whole = strspn(copy, digits);
    if (copy[whole] == ',' && isdigit((unsigned char)copy[whole + 1])) {
        bool could_be_thousands = copy[0] != '0' && strspn(copy + whole + 1, digits) == 3;
        if (could_be_thousands)
            return false;
        copy[whole] = '.';
    }
    if (!whole && copy[0] != '.')
        return false;

    char *end;
    double value = strtod(copy, &end);
    if (end == copy || end == copy + sizeof copy - 1 || !isfinite(value))
        return false;
    start += end - copy;
    *text = start + strspn(start, blanks);
    *result = sign * value + 0.0; /* the sum turns -0 into 0 */
    return true;
}

bool parse_number(const char *text, double low, double high, double *result, struct error *error)
{
    const char *rest = text;
    double value = 0;
    bool ok = scan_number(&rest, &value);
    if (ok && *rest == '%' && high <= 10) {
        value /= 100;
        rest++;
    }
    if (!ok || *rest || value < low || value > high)
        return fail(error, "'%s' is not a number from %g to %g", text, low, high);
    *result = value;
    return true;
}

bool parse_integer(const char *text, int low, int high, int *result, struct error *error)
{
    const char *rest = text;
    double value;
    if (!scan_number(&rest, &value) || *rest || value != floor(value) || value < low ||
        value > high)
        return fail(error, "'%s' is not a whole number from %d to %d", text, low, high);
    *result = (int)value;
    return true;
}

bool parse_percentage(const char *text, double *result, struct error *error)
{
    const char *rest = text;
    double value;
    if (!scan_number(&rest, &value) || (*rest && strcmp(rest, "%") != 0) || value < 0 ||
        value > 100)
        return fail(error, "'%s' is not a percentage from 0 to 100", text);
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
    *text += strspn(*text, blanks);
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
            return fail(error, "'%s' is not a length of time, such as 45s, 10m or 1h30m", text);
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
    static const char *const signs[] = {"x", "X", "*", "\u00d7"};
    for (int i = 0; i < COUNT(signs); i++) {
        if (!strncmp(*text, signs[i], strlen(signs[i]))) {
            *text += strlen(signs[i]);
            return true;
        }
    }
    return false;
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
    if (!parse_integer(text, -270, 360, &angle, error) || angle % 90)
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
    if (parse_hex_colour(text + (*text == '#'), result))
        return true;

    struct strings parts = {0};
    strings_split(&parts, text, ", ");
    double colour[3];
    bool ok = parts.count == 3;
    for (int i = 0; ok && i < 3; i++)
        ok = parse_number(parts.items[i], 0, 1, &colour[i], error);
    strings_finish(&parts);
    if (!ok)
        return fail(error, "'%s' is not a colour such as #ffaa00 or 1,0.67,0", text);
    memcpy(result, colour, sizeof colour);
    return true;
}
