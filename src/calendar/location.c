#include "calendar/location.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* An angle as it was written, before it is known to be a latitude or a longitude. */
struct angle {
    double degrees;
    char hemisphere; /* N, S, E, W or 0 */
};

static const struct coordinate {
    const char *name, *hemispheres, *examples;
    double limit;
} latitude = {"latitude", "NS", "51.5, -33.9 or 51.5N", 90},
  longitude = {"longitude", "EW", "151.2, -0.13 or 0.13W", 180};

/* Moves past the first of the marks that is there, and past the blanks after it. */
static bool scan_mark(const char **text, const char *const *marks)
{
    while (*marks && strncasecmp(*text, *marks, strlen(*marks)) != 0)
        marks++;
    *text += *marks ? strlen(*marks) : 0;
    *text += text_blank_span(*text);
    return *marks;
}

static char scan_hemisphere(const char **text)
{
    static const char *const names[] = {"north", "south", "east", "west", "n", "s", "e", "w", NULL};
    char letter = (char)toupper((unsigned char)**text);
    if (!scan_mark(text, names))
        letter = 0;
    return letter;
}

/* Not scan_number: here E is east, and the comma of 51,507 cannot be marking thousands. */
static bool scan_decimal(const char **text, double *result)
{
    const char *at = *text;
    double digits = 0;
    double divisor = 1;
    while (isdigit((unsigned char)*at))
        digits = digits * 10 + (*at++ - '0');
    if ((*at == '.' || (*at == ',' && at != *text)) && isdigit((unsigned char)at[1])) {
        for (at++; isdigit((unsigned char)*at); at++) {
            digits = digits * 10 + (*at - '0');
            divisor *= 10;
        }
    }
    if (at == *text)
        return false;
    *text = at + text_blank_span(at);
    *result = digits / divisor;
    return isfinite(*result);
}

/* Degrees, and perhaps minutes and seconds. `is_bare` says that only blanks told them apart. */
static bool scan_sexagesimal(const char **text, double *result, bool *is_bare)
{
    static const char *const marks[][7] = {
        {"\u00b0", "\u00ba", "\u02da", "degrees", "deg", ":"},
        {"'", "\u2032", "\u2019", ":"},
        {"\"", "\u2033", "\u201d", "''"},
    };
    if (!scan_decimal(text, result))
        return false;
    bool is_marked = scan_mark(text, marks[0]);
    double part = *result;
    for (int i = 1; i < COUNT(marks) && part == floor(part) && scan_decimal(text, &part); i++) {
        if (part >= 60)
            return false;
        *result += part / pow(60, i);
        *is_bare = !is_marked;
        scan_mark(text, marks[i]);
    }
    return true;
}

static bool read_angle(const char *text, struct angle *angle)
{
    static const char *const minus[] = {"-", "\u2212", "\u2013", NULL};
    static const char *const plus[] = {"+", NULL};
    text += text_blank_span(text);
    angle->hemisphere = scan_hemisphere(&text);
    bool is_negative = scan_mark(&text, minus);
    if (!is_negative)
        scan_mark(&text, plus);
    bool is_bare = false;
    if (!scan_sexagesimal(&text, &angle->degrees, &is_bare))
        return false;
    if (!angle->hemisphere)
        angle->hemisphere = scan_hemisphere(&text);
    if (is_negative || angle->hemisphere == 'S' || angle->hemisphere == 'W')
        angle->degrees = 0 - angle->degrees; /* unlike a negation, this never makes -0 */
    /* -33S could mean either side, and "51 30" is more likely a pair than minutes. */
    return !*text && (angle->hemisphere ? !is_negative : !is_bare);
}

static bool fits(struct angle angle, const struct coordinate *coordinate)
{
    return fabs(angle.degrees) <= coordinate->limit &&
           (!angle.hemisphere || strchr(coordinate->hemispheres, angle.hemisphere));
}

static bool parse_coordinate(const char *text, const struct coordinate *coordinate, double *result,
                             struct error *error)
{
    struct angle angle;
    if (!read_angle(text, &angle) || !fits(angle, coordinate))
        return fail(error, "'%s' is not a %s from -%g to %g, such as %s", text, coordinate->name,
                    coordinate->limit, coordinate->limit, coordinate->examples);
    *result = angle.degrees;
    return true;
}

bool parse_latitude(const char *text, double *result, struct error *error)
{
    return parse_coordinate(text, &latitude, result, error);
}

bool parse_longitude(const char *text, double *result, struct error *error)
{
    return parse_coordinate(text, &longitude, result, error);
}

/* Reads the text as two angles that meet at `cut`. */
static bool read_pair(const char *text, int cut, struct location *location)
{
    bool is_separator = strchr(",;/ \t", text[cut]);
    if (!is_separator && !isalpha((unsigned char)text[cut - 1]))
        return false;
    AUTO_FREE char *head = xasprintf("%.*s", cut, text);
    struct angle first;
    struct angle second;
    if (!read_angle(head, &first) || !read_angle(text + cut + is_separator, &second))
        return false;
    if (fits(first, &latitude) && fits(second, &longitude)) {
        *location = (struct location){first.degrees, second.degrees};
        return true;
    }
    *location = (struct location){second.degrees, first.degrees};
    return first.hemisphere && second.hemisphere && fits(first, &longitude) &&
           fits(second, &latitude);
}

/* Commas and blanks occur inside an angle as well as between two, so every cut is tried. */
bool parse_location(const char *text, struct location *result, struct error *error)
{
    struct location location = {0};
    bool found = false;
    for (int cut = 1; *text && text[cut]; cut++) {
        struct location reading;
        if (!read_pair(text, cut, &reading))
            continue;
        if (found && !location_equal(location, reading))
            return fail(error, "'%s' can be read in two ways; write it like 51.5,-0.13", text);
        location = reading;
        found = true;
    }
    if (!found)
        return fail(error,
                    "'%s' is not a latitude (-90 to 90) and then a longitude (-180 to 180), such "
                    "as 51.5,-0.13 or '51.5N 0.13W'",
                    text);
    *result = location;
    return true;
}

void location_format(struct location location, char text[LOCATION_TEXT_SIZE])
{
    snprintf(text, LOCATION_TEXT_SIZE, "%.2f%c %.2f%c", fabs(location.latitude),
             latitude.hemispheres[location.latitude < 0], fabs(location.longitude),
             longitude.hemispheres[location.longitude < 0]);
}
