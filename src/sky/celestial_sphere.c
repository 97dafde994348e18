#include "sky/celestial_sphere.h"

struct celestial_sphere celestial_sphere_from(struct viewpoint viewpoint)
{
    struct observer observer = ephemeris_observer(viewpoint.date, viewpoint.location);
    struct vector moon = ephemeris_moon(viewpoint.date);
    struct axes lunar = ephemeris_lunar_axes(viewpoint.date);
    struct celestial_sphere sphere = {
        .horizon = observer.horizon,
        .moon_seen = axes_in(&observer.horizon, disc_axes_seen(&observer, moon)),
        .moon_north_up = axes_in(&observer.horizon, disc_axes_north_up(&lunar, moon)),
    };
    struct planet planets[PLANET_COUNT];
    planets_at(viewpoint.date, planets);
    for (int i = 0; i < PLANET_COUNT; i++) {
        sphere.planets[i].bearing = bearing_of(&observer, planets[i].position);
        sphere.planets[i].magnitude = planets[i].magnitude;
    }
    return sphere;
}
