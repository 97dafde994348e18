#include "calendar/warnings.h"

#include "base/memory.h"
#include "base/text.h"

/* The furthest that real clocks are from the sun is 3.1 hours, in the far west of China. */
static const double FURTHEST_HOURS = 3.5;
/* Antarctic stations keep the time of their supply ports. */
static const double ANTARCTIC = -60;
static const double FAR_KILOMETRES = 1800;
static const double MUCH_NEARER = 0.4;

struct zone {
    double offset; /* hours */
    bool has_city;
    struct location city;
};

/* Whole days do not count, so the date line makes no difference. */
static double hours_from_sun(const struct zone *zone, struct location location)
{
    return fabs(remainder(location.longitude / 15 - zone->offset, 24));
}

/* How far a place is from the zone, in kilometres. */
static double misfit(const struct zone *zone, struct location location)
{
    if (fabs(location.latitude) > 90 || hours_from_sun(zone, location) > FURTHEST_HOURS)
        return M_PI * EARTH_RADIUS;
    return zone->has_city ? location_distance(location, zone->city)
                          : EARTH_RADIUS * radians(15 * hours_from_sun(zone, location));
}

/* The place that fits best, of this one and those that a lost sign or a swap would turn into it. */
static struct location likely_meant(const struct zone *zone, struct location given)
{
    bool may_be_real = hours_from_sun(zone, given) <= FURTHEST_HOURS;
    if (may_be_real && (!zone->has_city || misfit(zone, given) < FAR_KILOMETRES))
        return given;
    struct location best = given;
    double least = MUCH_NEARER * misfit(zone, given);
    for (int i = 0; i < LOCATION_SLIP_COUNT; i++) {
        struct location slip = location_slip(given, i);
        if (misfit(zone, slip) < least) {
            best = slip;
            least = misfit(zone, best);
        }
    }
    return best;
}

static void suggest(const struct place *place, struct location meant, struct error *warning)
{
    struct location given = place->location;
    error_append(warning, "you probably mean ");
    if (place->is_pair)
        error_append(warning, "'%g, %g'", meant.latitude, meant.longitude);
    if (!place->is_pair && meant.latitude != given.latitude)
        error_append(warning, "'latitude = %g'%s", meant.latitude,
                     meant.longitude != given.longitude ? " and " : "");
    if (!place->is_pair && meant.longitude != given.longitude)
        error_append(warning, "'longitude = %g'", meant.longitude);
    error_append(warning, ", as south and west are negative. If the place is right, ");
}

bool place_warning(const struct place *place, struct error *warning)
{
    *warning->text = '\0';
    struct location given = place->location;
    if (place->source != PLACE_CONFIGURED || given.latitude < ANTARCTIC || place->has_own_zone)
        return false;
    AUTO_FREE char *name = place_zone_name(place);
    struct zone zone = {.offset = place_standard_offset(place->zone)};
    AUTO_FREE char *city = zone_find_city(name, &zone.city);
    zone.has_city = city;
    if (!city && zone.offset == 0) /* a machine on UTC may be anywhere */
        return false;

    struct location meant = *place->town ? given : likely_meant(&zone, given);
    double hours = hours_from_sun(&zone, given);
    if (hours > FURTHEST_HOURS)
        error_set(warning, "at longitude %g, noon is %.0f hours from that of the time zone %.64s; ",
                  given.longitude, hours, name);
    else if (!location_equal(meant, given))
        error_set(warning, "%g, %g is %.0f km from %.64s, the city of the time zone; ",
                  given.latitude, given.longitude, 100 * round(misfit(&zone, given) / 100), city);
    else
        return false;
    if (!location_equal(meant, given))
        suggest(place, meant, warning);
    if (*place->town || place->is_pair || *place->zone)
        error_append(warning, "choose its time zone in the settings, as location.time-zone");
    else
        error_append(warning, "set the time zone with 'sudo timedatectl set-timezone AREA/CITY'");
    text_make_plain(warning->text);
    return true;
}
