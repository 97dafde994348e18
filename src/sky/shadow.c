#include "sky/shadow.h"

/* Chauvenet's rule: the Earth's radius at latitude 45, and a fiftieth more for its air. */
static const double MEAN_OVER_EQUATORIAL_RADIUS = 0.99834;
static const double ENLARGEMENT = 1.02;

struct shadow shadow_of_earth(const struct bodies *bodies)
{
    double to_moon = vector_length(bodies->moon);
    double to_sun = vector_length(bodies->sun);
    double moon = asin(MOON_RADIUS / to_moon);
    double sun = asin(SUN_RADIUS / to_sun);
    double earth =
        MEAN_OVER_EQUATORIAL_RADIUS * asin(EARTH_RADIUS / to_moon) + asin(EARTH_RADIUS / to_sun);
    return (struct shadow){
        .distance = (M_PI - vector_angle(bodies->moon, bodies->sun)) / moon,
        .umbra = ENLARGEMENT * (earth - sun) / moon,
        .penumbra = ENLARGEMENT * (earth + sun) / moon,
    };
}

double shadow_umbral_magnitude(struct shadow shadow)
{
    return (shadow.umbra + 1 - shadow.distance) / 2;
}

double shadow_penumbral_magnitude(struct shadow shadow)
{
    return (shadow.penumbra + 1 - shadow.distance) / 2;
}

enum eclipse_kind shadow_eclipse_kind(struct shadow shadow)
{
    double umbral = shadow_umbral_magnitude(shadow);
    if (umbral > 0)
        return umbral >= 1 ? ECLIPSE_TOTAL : ECLIPSE_PARTIAL;
    return shadow_penumbral_magnitude(shadow) > 0 ? ECLIPSE_PENUMBRAL : ECLIPSE_NONE;
}

const char *eclipse_kind_name(enum eclipse_kind kind)
{
    static const char *const names[] = {
        [ECLIPSE_PENUMBRAL] = "penumbral",
        [ECLIPSE_PARTIAL] = "partial",
        [ECLIPSE_TOTAL] = "total",
    };
    return names[kind];
}
