#include "sky/almanac.h"

#include "calendar/date.h"

/* Even at a pole the sun rises and sets once in this time. */
static const double LONGEST_WAIT = 370.0 * DAY_SECONDS;

static struct passage passage_on(double date, enum horizon horizon, struct location location)
{
    double start = date_local_midnight(date, 0);
    double end = date_local_midnight(date, 1);
    return (struct passage){horizon_next(horizon, RISING, location, start, end),
                            horizon_next(horizon, SETTING, location, start, end),
                            horizon_is_above(horizon, location, start)};
}

static void set_moment(struct almanac *almanac, double date)
{
    struct viewpoint viewpoint = {date, almanac->place.location};
    almanac->date = date;
    almanac->sky = sky_from(viewpoint);
    almanac->sphere = celestial_sphere_from(viewpoint);
    bool is_day = horizon_is_above(HORIZON_SUN, viewpoint.location, date);
    almanac->solar_eclipse_kind = is_day ? occultation_kind_name(almanac->sky.occultation) : NULL;
    almanac->sun_obscuration = is_day ? occultation_obscuration(almanac->sky.occultation) : 0;
}

bool almanac_advance(struct almanac *almanac, double date)
{
    const double ends[] = {date_local_midnight(almanac->date, 1),
                           almanac->next_sunrise,
                           almanac->next_sunset,
                           almanac->next_new_moon,
                           almanac->next_full_moon,
                           almanac->next_eclipse.peak,
                           almanac->next_solar_eclipse.peak};
    for (int i = 0; i < COUNT(ends); i++)
        if (date < almanac->date || date >= ends[i])
            return false;
    set_moment(almanac, date);
    return true;
}

struct almanac almanac_for(double date, const struct place *place)
{
    struct location location = place->location;
    struct almanac almanac = {
        .place = *place,
        .next_sunrise = horizon_next(HORIZON_SUN, RISING, location, date, date + LONGEST_WAIT),
        .next_sunset = horizon_next(HORIZON_SUN, SETTING, location, date, date + LONGEST_WAIT),
        .next_moonrise = horizon_next(HORIZON_MOON, RISING, location, date, date + LONGEST_WAIT),
        .next_new_moon = lunation_next_phase(PHASE_NEW, date),
        .next_full_moon = lunation_next_phase(PHASE_FULL, date),
        .next_eclipse = lunation_next_eclipse(date),
        .next_solar_eclipse = solar_eclipse_next(date, location),
    };
    for (enum horizon horizon = 0; horizon < HORIZON_COUNT; horizon++)
        almanac.today[horizon] = passage_on(date, horizon, location);
    almanac.moon_altitude_at_eclipse =
        sky_from((struct viewpoint){almanac.next_eclipse.peak, location}).moon.altitude;
    almanac.sun_altitude_at_eclipse =
        sky_from((struct viewpoint){almanac.next_solar_eclipse.peak, location}).sun.altitude;
    set_moment(&almanac, date);
    return almanac;
}
