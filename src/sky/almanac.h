/* The positions at one moment, the day's risings and settings, and the next phases and eclipses. */
#pragma once

#include "calendar/place.h"
#include "sky/celestial_sphere.h"
#include "sky/horizon.h"
#include "sky/lunation.h"
#include "sky/sky.h"
#include "sky/solar_eclipse.h"

/* One horizon over one local day. A crossing that the day lacks is NAN. */
struct passage {
    double rising, setting;
    bool starts_above;
};

struct almanac {
    double date;
    struct place place;
    struct sky sky;
    struct celestial_sphere sphere;
    struct passage today[HORIZON_COUNT];
    double next_sunrise, next_sunset, next_moonrise, next_new_moon, next_full_moon;
    struct eclipse next_eclipse;
    double moon_altitude_at_eclipse;
    const char *solar_eclipse_kind; /* NULL if there is none, or if the sun is down */
    double sun_obscuration;         /* and then this is 0 */
    struct solar_eclipse next_solar_eclipse;
    double sun_altitude_at_eclipse;
};

struct almanac almanac_for(double date, const struct place *place);
/* Moves it on to a later date, with no search. It fails if the day or one of the next events has
 * passed by then. */
bool almanac_advance(struct almanac *almanac, double date);

static inline bool passage_is_empty(const struct passage *passage)
{
    return isnan(passage->rising) && isnan(passage->setting);
}
