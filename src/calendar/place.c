#include "calendar/place.h"

#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"

static const struct location GREENWICH = {51.48, 0};
/* Near most of the people whose clocks change with the seasons. */
static const double NORTHERN_GUESS = 40;
static const double SOUTHERN_GUESS = -35;

struct place place_configured(struct location location)
{
    return (struct place){location, PLACE_CONFIGURED,
                          .note = "from [location] in the configuration"};
}

struct place place_given(struct location location)
{
    return (struct place){location, PLACE_GIVEN, .note = "from --location"};
}

static double hours_ahead_in(const char *zone, int month)
{
    AUTO_FREE char *in_use = xstrdup(zone_in_use());
    zone_use(zone);
    struct tm day = {.tm_year = date_local(clock_wall()).tm_year, .tm_mon = month, .tm_mday = 15};
    double hours = (double)date_local((double)timegm(&day)).tm_gmtoff / 3600;
    zone_use(in_use);
    return hours;
}

double place_standard_offset(const char *zone)
{
    return fmin(hours_ahead_in(zone, 0), hours_ahead_in(zone, 6));
}

/* Standard time gives the longitude, and summer time in January the hemisphere. */
static struct location guess_from_offset(const char *zone)
{
    double standard = place_standard_offset(zone);
    if (standard == 0)
        return GREENWICH;
    return (struct location){hours_ahead_in(zone, 0) > standard ? SOUTHERN_GUESS : NORTHERN_GUESS,
                             remainder(15 * standard, 360)};
}

char *place_zone_name(const struct place *place)
{
    return *place->zone ? xstrdup(place->zone) : zone_name();
}

struct place place_of_time_zone(const char *zone)
{
    struct place place = {0};
    snprintf(place.zone, sizeof place.zone, "%s", zone);
    AUTO_FREE char *name = place_zone_name(&place);
    AUTO_FREE char *city = zone_find_city(name, &place.location);
    if (city) {
        place.source = PLACE_OF_ZONE;
        snprintf(place.note, sizeof place.note, "%.64s, the city of the time zone %.64s", city,
                 name);
    } else {
        place.source = PLACE_GUESSED;
        place.location = guess_from_offset(zone);
        snprintf(place.note, sizeof place.note,
                 "a guess, as the time zone %.64s has no city; set [location] in the configuration",
                 name);
    }
    text_make_plain(place.note);
    return place;
}

const char *place_source_name(enum place_source source)
{
    static const char *const names[] = {
        [PLACE_GUESSED] = "guess",
        [PLACE_OF_ZONE] = "time zone",
        [PLACE_CONFIGURED] = "configuration",
        [PLACE_GIVEN] = "option",
    };
    return names[source];
}
