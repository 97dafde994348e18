#include "calendar/coordinates.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "calendar/letter_o.h"

enum { LONGEST_ANGLE = 200 }; /* bytes */

/* An angle as it was written, before it is known to be a latitude or a longitude. */
struct angle {
    double degrees;
    char hemisphere; /* N, S, E, W, the letter O, or none */
};

static const struct coordinate {
    const char *name, *hemispheres, *examples;
    double limit;
} latitude = {"latitude", "NS", "51.5, -33.9 or 51.5N", 90},
  longitude = {"longitude", "EWO", "151.2, -0.13 or 0.13W", 180};

/* Moves past the first of the marks that is there, and past the blanks after it. */
static bool scan_mark(const char **text, const char *const *marks)
{
    while (*marks && strncasecmp(*text, *marks, strlen(*marks)) != 0)
        marks++;
    *text += *marks ? strlen(*marks) : 0;
    *text += text_blank_span(*text);
    return *marks;
}

/* In English, German, Dutch, the Nordic and the Romance languages. V is left out, because it is
 * east where S is north, as in Czech. */
static char scan_hemisphere(const char **text)
{
    static const struct {
        char hemisphere;
        const char *names[12];
    } words[] = {
        {'N', {"north", "norte", "noord", "nord", "nb", "n"}},
        {'S', {"south", "s\u00fcd", "sud", "sur", "sul", "s", "zuid", "zb", "z"}},
        {'W', {"west", "wl", "w", "oeste", "ouest", "ovest"}},
        {'E', {"east", "este", "est", "e", "leste", "l", "oost", "ost", "ol", "\u00d6", "\u00d8"}},
        {'O', {"o"}},
    };
    for (int i = 0; i < COUNT(words); i++)
        if (scan_mark(text, words[i].names))
            return words[i].hemisphere;
    return 0;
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
    static const char *const marks[][10] = {
        {"\u00b0", "\u00ba", "\u02da", "degrees", "deg", ":"},
        {"'", "\u2032", "\u2019", "\u2018", "\u00b4", "\u02b9", ":"},
        {"\"", "\u2033", "\u201d", "\u201c", "\u02ba", "''", "\u2032\u2032", "\u2019\u2019",
         "\u00b4\u00b4"},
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
    static const char *const minus[] = {"-",      "\u2212", "\u2010", "\u2011",
                                        "\u2013", "\u2014", "\uff0d", NULL};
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

/* The text without what comes along when it is copied: invisible marks, brackets and stray
 * punctuation. The caller frees it. */
static char *tidied(const char *text)
{
    static const char *const replacements[][2] = {
        {"\u061c", " "}, {"\u060c", ","}, {"\uff0c", ","}, {"%2C", ","}, {"%20", " "}};
    AUTO_FREE char *copy = xstrdup(text);
    text_simplify_blanks(copy);
    for (int i = 0; i < COUNT(replacements); i++) {
        for (char *at = copy; (at = strcasestr(at, replacements[i][0]));) {
            memset(at, ' ', strlen(replacements[i][0]));
            *at = *replacements[i][1];
        }
    }
    char *start = copy + strspn(copy, "([{, \t");
    size_t length = strlen(start);
    while (length && strchr(")]}>,;./\"' \t", start[length - 1]))
        length--;
    return xasprintf("%.*s", (int)length, start);
}

/* Reads the text as two angles that meet at `cut`. */
static bool read_pair_at(const char *text, int cut, struct angle pair[2])
{
    bool is_separator = strchr(",;/ \t", text[cut]);
    if (!is_separator &&
        !isalpha((unsigned char)text[cut - 1]) == !isalpha((unsigned char)text[cut]))
        return false;
    AUTO_FREE char *head = xasprintf("%.*s", cut, text);
    struct angle first;
    struct angle second;
    if (!read_angle(head, &first) || !read_angle(text + cut + is_separator, &second))
        return false;
    /* A letter alone begins a longitude only as in N51.5W0.13, and not as in 1.5e2. */
    bool has_both_letters = first.hemisphere && second.hemisphere;
    if (!is_separator && isalpha((unsigned char)text[cut]) && !has_both_letters)
        return false;
    bool is_swapped = has_both_letters && !fits(first, &latitude);
    pair[is_swapped] = first;
    pair[!is_swapped] = second;
    return fits(pair[0], &latitude) && fits(pair[1], &longitude);
}

/* Commas and blanks occur inside an angle as well as between two, so every cut is tried. Returns
 * how many ways there are to read it, up to 2. */
static int read_pair(const char *text, struct angle pair[2])
{
    int readings = 0;
    for (int cut = 1; *text && text[cut] && cut < LONGEST_ANGLE; cut++) {
        struct angle other[2];
        if (!read_pair_at(text, cut, other))
            continue;
        if (readings &&
            (pair[0].degrees != other[0].degrees || pair[1].degrees != other[1].degrees))
            return 2;
        memcpy(pair, other, sizeof other);
        readings = 1;
    }
    return readings;
}

/* What follows a label such as "lat=" or "Longitude:", up to the next label. The caller frees it.
 */
static char *labelled(const char *text, const char *const *labels)
{
    for (; *labels; labels++) {
        const char *at = strcasestr(text, *labels);
        if (!at)
            continue;
        at += strlen(*labels);
        at += *at == '.';
        at += strspn(at, "\"':= \t");
        const char *end = at;
        while (*end && !strchr("&#", *end) &&
               !(tolower((unsigned char)*end) == 'l' && isalpha((unsigned char)end[1])))
            end++;
        AUTO_FREE char *value = xasprintf("%.*s", (int)(end - at), at);
        return tidied(value);
    }
    return NULL;
}

static bool read_labelled(const char *text, struct angle pair[2])
{
    AUTO_FREE char *north = labelled(text, (const char *[]){"latitude", "lat", NULL});
    AUTO_FREE char *east =
        labelled(text, (const char *[]){"longitude", "long", "lon", "lng", NULL});
    return north && east && read_angle(north, &pair[0]) && read_angle(east, &pair[1]) &&
           fits(pair[0], &latitude) && fits(pair[1], &longitude);
}

/* A link has decimal points, so its commas only separate. A pin comes before the map's middle. */
static bool read_link(const char *text, struct angle pair[2])
{
    static const char *const patterns[] = {
        "!3d%31[-0-9.]!4d%31[-0-9.]",      /* Google's pin */
        "mlat=%31[-0-9.]&mlon=%31[-0-9.]", /* OpenStreetMap's pin */
        "q=%31[-0-9.], %31[-+0-9.]",
        "query=%31[-0-9.], %31[-0-9.]",
        "coordinate=%31[-0-9.], %31[-0-9.]",
        "ll=%31[-0-9.], %31[-0-9.]", /* Apple's */
        "@%31[-0-9.],%31[-0-9.]",
        "map=%*[0-9.]/%31[-0-9.]/%31[-0-9.]",
        "geo:%31[-0-9.], %31[-0-9.]",
    };
    AUTO_FREE char *lower = xstrdup(text);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    for (int i = 0; i < COUNT(patterns); i++) {
        for (const char *at = lower; (at = strchr(at, *patterns[i])); at++) {
            char north[32];
            char east[32];
            bool is_mid_word =
                at > lower && isalpha((unsigned char)at[-1]) && isalpha((unsigned char)*at);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
            if (is_mid_word || sscanf(at, patterns[i], north, east) != 2)
                continue;
#pragma GCC diagnostic pop
            /* geo:0,0 stands for a search. */
            return read_angle(north, &pair[0]) && read_angle(east, &pair[1]) &&
                   fits(pair[0], &latitude) && fits(pair[1], &longitude) &&
                   (pair[0].degrees != 0 || pair[1].degrees != 0);
        }
    }
    return false;
}

/* As read_pair, for whatever else a map puts round the pair. */
static int find_pair(char *text, struct angle pair[2])
{
    if (strstr(text, "://") || strcasestr(text, "geo:"))
        return read_link(text, pair) || (strstr(text, "lat=") && read_labelled(text, pair));
    if (read_labelled(text, pair))
        return 1;
    size_t caption = strcspn(text, ":0123456789"); /* such as "Coordinates:" */
    if (text[caption] == ':' && caption > 2 && strncasecmp(text, "lon", 3) != 0)
        text += caption + 1;
    int readings = read_pair(text, pair);
    char *repeat = strstr(text, " / "); /* Wikipedia gives the place in three notations */
    if (readings || !repeat)
        return readings;
    *repeat = '\0';
    return read_pair(text, pair);
}

/* `readings` is what find_pair returned, and is not 0. */
static bool accept_pair(const char *text, int readings, const struct angle pair[2],
                        struct location *result, struct error *error)
{
    if (readings > 1)
        return fail(error, "'%.200s' can be read in two ways; write it like 51.5,-0.13", text);
    struct location location = {pair[0].degrees, pair[1].degrees};
    if (pair[1].hemisphere == 'O' && !letter_o_choose_side(&location, error))
        return false;
    *result = location;
    return true;
}

bool parse_location(const char *text, struct location *result, struct error *error)
{
    AUTO_FREE char *tidy = tidied(text);
    struct angle pair[2];
    int readings = find_pair(tidy, pair);
    if (!readings)
        return fail(error,
                    "'%.200s' is not a latitude (-90 to 90) and then a longitude (-180 to 180), "
                    "such as 51.5,-0.13 or '51.5N 0.13W'",
                    text);
    return accept_pair(text, readings, pair, result, error);
}

/* What can be read as one angle is never taken for a pair: here 51,5 is 51.5. */
static bool parse_coordinate(const char *text, const struct coordinate *coordinate,
                             struct coordinates *result, struct error *error)
{
    AUTO_FREE char *tidy = tidied(text);
    struct angle pair[2];
    bool is_single = read_angle(tidy, pair);
    if (is_single && fits(*pair, coordinate)) {
        result->location = coordinate == &latitude ? (struct location){pair->degrees, NAN}
                                                   : (struct location){NAN, pair->degrees};
        result->needs_side = pair->hemisphere == 'O';
        return true;
    }
    int readings = is_single ? 0 : find_pair(tidy, pair);
    if (!readings)
        return fail(error, "'%.200s' is not a %s from -%g to %g, such as %s", text,
                    coordinate->name, coordinate->limit, coordinate->limit, coordinate->examples);
    if (!accept_pair(text, readings, pair, &result->location, error))
        return false;
    result->needs_side = false;
    return true;
}

bool parse_latitude(const char *text, struct coordinates *result, struct error *error)
{
    return parse_coordinate(text, &latitude, result, error);
}

bool parse_longitude(const char *text, struct coordinates *result, struct error *error)
{
    return parse_coordinate(text, &longitude, result, error);
}
