#include "calendar/letter_o.h"

#include <string.h>

#include "base/memory.h"
#include "calendar/zone.h"

enum side { WEST = -1, UNKNOWN, EAST };

struct clue {
    const char *name;
    enum side side;
};

static const struct clue languages[] = {{"de", EAST}, {"nl", EAST}, {"ca", WEST}, {"es", WEST},
                                        {"fr", WEST}, {"gl", WEST}, {"it", WEST}, {"pt", WEST}};
/* Near Greenwich the nearer side may be the wrong one: Nantes is west, though Paris is east. */
static const struct clue cities[] = {
    {"Amsterdam", EAST},  {"Berlin", EAST}, {"Brussels", EAST}, {"Busingen", EAST},
    {"Luxembourg", EAST}, {"Vaduz", EAST},  {"Vienna", EAST},   {"Zurich", EAST},
    {"Canary", WEST},     {"Ceuta", WEST},  {"Lisbon", WEST},   {"Madeira", WEST},
    {"Madrid", WEST},     {"Paris", WEST},
};
/* Degrees of longitude. */
static const double FAR_FROM_MERIDIANS = 20;
static const double WIDEST_ZONE = 35;

/* Between Ireland, Madeira, the Azores and Iceland there is no land. */
static bool is_ocean_if_west(struct location location)
{
    return location.latitude > 34 && location.latitude < 63 && location.longitude > 11 &&
           location.longitude < 24;
}

static enum side side_of_language(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_MESSAGES", "LANG"};
    const char *locale = NULL;
    for (int i = 0; i < COUNT(variables) && !(locale && *locale); i++)
        locale = getenv(variables[i]);
    AUTO_FREE char *language =
        xasprintf("%.*s", locale ? (int)strcspn(locale, "_.@") : 0, locale ? locale : "");
    int index = names_index(TABLE(languages), language);
    return index < 0 ? UNKNOWN : languages[index].side;
}

static enum side side_of(struct location location)
{
    if (is_ocean_if_west(location))
        return EAST;
    AUTO_FREE char *zone = zone_name();
    struct location centre = {0};
    AUTO_FREE char *city = zone_find_city(zone, &centre);
    double away = fabs(centre.longitude);
    if (fmin(away, 180 - away) > FAR_FROM_MERIDIANS &&
        fabs(location.longitude - away) < fmin(away / 2, WIDEST_ZONE))
        return centre.longitude < 0 ? WEST : EAST;
    int index = city ? names_index(TABLE(cities), city) : -1;
    int votes = side_of_language() + (index < 0 ? UNKNOWN : cities[index].side);
    return votes < 0 ? WEST : votes > 0 ? EAST : UNKNOWN;
}

bool letter_o_choose_side(struct location *location, struct error *error)
{
    enum side side = location->longitude == 0 ? EAST : side_of(*location);
    if (side == UNKNOWN)
        return fail(error,
                    "O is east in some languages and west in others; write %.8gE for east, or "
                    "%.8gW for west",
                    location->longitude, location->longitude);
    location->longitude *= side;
    return true;
}
