#include "sky/heavens.h"

struct heavens heavens_from(struct viewpoint viewpoint)
{
    struct observer observer = ephemeris_observer(viewpoint.date, viewpoint.location);
    struct vector moon = ephemeris_moon(viewpoint.date);
    struct axes lunar = ephemeris_lunar_axes(viewpoint.date);
    struct heavens heavens = {
        .horizon = observer.horizon,
        .moon_seen = axes_in(&observer.horizon, disc_axes_seen(&observer, moon)),
        .moon_north_up = axes_in(&observer.horizon, disc_axes_north_up(&lunar, moon)),
    };
    struct planet planets[PLANET_COUNT];
    planets_at(viewpoint.date, planets);
    for (int i = 0; i < PLANET_COUNT; i++) {
        heavens.planets[i].bearing = bearing_of(&observer, planets[i].position);
        heavens.planets[i].magnitude = planets[i].magnitude;
    }
    return heavens;
}
