#include "calendar/place_name.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "calendar/coordinates.h"

/* Kilometres. Further from every town than this, a pair keeps the machine's zone. */
static const double FURTHEST_TOWN = 500;
static const double BORDER_MARGIN = 10;
static const double IN_A_TOWN = 25;

enum { SUGGESTION_LIMIT = 3 };

/* If tzdata lacks the zone, the machine's stays. */
static void take_zone(struct place *place, const char *zone)
{
    place->has_own_zone = parse_zone(zone, place->zone, &(struct error){""});
}

struct place place_of_town(const struct town *town)
{
    struct place place = place_configured(town->location);
    snprintf(place.town, sizeof place.town, "%s", town->full_name);
    snprintf(place.note, sizeof place.note, "%s", town->full_name);
    take_zone(&place, town->zone);
    return place;
}

/* Whether a sign or a swap would move it into a town that keeps the zone's time. */
static bool is_slip_from(const struct gazetteer *gazetteer, struct location location,
                         const char *zone)
{
    for (int i = 0; i < LOCATION_SLIP_COUNT; i++)
        if (town_nearest(gazetteer, location_slip(location, i), IN_A_TOWN, zone) >= 0)
            return true;
    return false;
}

struct place place_of_pair(const struct gazetteer *gazetteer, struct location location, int *near)
{
    struct place place = place_configured(location);
    place.is_pair = true;
    *near = town_nearest(gazetteer, location, FURTHEST_TOWN, NULL);
    if (*near < 0)
        return place;
    struct town town = town_at(gazetteer, *near);
    snprintf(place.note, sizeof place.note, "near %s", town.full_name);
    /* The nearest town may be across a border. If one that is about as near keeps the machine's
     * time, then the machine is probably right. */
    AUTO_FREE char *machine = zone_name();
    double distance = location_distance(location, town.location);
    if (town_nearest(gazetteer, location, 2 * distance + BORDER_MARGIN, machine) >= 0)
        take_zone(&place, machine);
    else if (distance < IN_A_TOWN || !is_slip_from(gazetteer, location, machine))
        take_zone(&place, town.zone);
    return place;
}

static void append_towns(const struct gazetteer *gazetteer, const struct towns *towns, int limit,
                         struct error *error)
{
    int count = MIN(towns->count, limit);
    for (int i = 0; i < count; i++) {
        struct town town = town_at(gazetteer, towns->items[i]);
        error_append(error, "%s\"%s\"", !i ? "" : i < count - 1 ? ", " : " or ", town.full_name);
    }
}

/* `error` comes with the reason why the text is not a pair. */
static bool parse_town(const struct gazetteer *gazetteer, const char *text, struct place *result,
                       struct error *error)
{
    struct towns towns;
    enum town_verdict verdict = town_find(gazetteer, text, &towns);
    if (verdict == TOWN_FOUND) {
        struct town town = town_at(gazetteer, towns.items[0]);
        *result = place_of_town(&town);
        return true;
    }
    if (verdict == TOWN_AMBIGUOUS) {
        error_set(error, "more than one town is called '%s'; choose ", text);
        append_towns(gazetteer, &towns, TOWN_RESULT_LIMIT, error);
        return false;
    }
    if (strstr(text, "://") || (strpbrk(text, "0123456789") && !towns.count))
        return false;
    error_set(error, "unknown town '%.80s'%s", text, towns.count ? " (did you mean " : "");
    append_towns(gazetteer, &towns, SUGGESTION_LIMIT, error);
    error_append(error,
                 "%s; most towns of under 15,000 people are missing, so give a larger one nearby, "
                 "or a latitude and a longitude such as 51.5,-0.13",
                 towns.count ? "?)" : "");
    return false;
}

bool parse_place(const char *text, struct place *result, struct error *error)
{
    struct location location;
    bool is_pair = parse_location(text, &location, error);
    struct gazetteer gazetteer;
    if (!gazetteer_open(&gazetteer, error)) {
        if (is_pair)
            *result = place_configured(location);
        return is_pair;
    }
    if (is_pair)
        *result = place_of_pair(&gazetteer, location, &(int){0});
    bool ok = is_pair || parse_town(&gazetteer, text, result, error);
    gazetteer_close(&gazetteer);
    return ok;
}

/* To a millionth of a degree, as status has it. It never has an exponent, and always a point. */
static char *write_angle(double angle)
{
    char *text = xasprintf("%.6f", round(angle * 1e6) / 1e6 + 0.0);
    for (char *last = text + strlen(text) - 1; *last == '0' && last[-1] != '.'; last--)
        *last = '\0';
    return text;
}

char *place_write(const struct place *place)
{
    if (*place->town)
        return xstrdup(place->town);
    AUTO_FREE char *latitude = write_angle(place->location.latitude);
    AUTO_FREE char *longitude = write_angle(place->location.longitude);
    return xasprintf("%s, %s", latitude, longitude);
}
