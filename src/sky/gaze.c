#include "sky/gaze.h"

/* Degrees a second. The sky itself turns a quarter of a degree in a minute. */
static const double SKY_RATE = 360.0 / 86400, TURN_RATE = 1.25 / 60, TILT_RATE = 0.6 / 60;

static const double DUSK = -6;     /* the sun's altitude when its colours are over */
static const double MOONRISE = -8; /* the moon's when it is time to wait for it */
static const double THINNEST_MOON = 0.02;

struct sights sights_from(struct viewpoint viewpoint)
{
    struct sky sky = sky_from(viewpoint);
    double latitude = radians(viewpoint.location.latitude);
    return (struct sights){
        sky.sun.direction, sky.moon.direction, {0, cos(latitude), sin(latitude)}, sky.fraction};
}

static struct vector turned(struct vector v, struct vector pole, double seconds)
{
    double angle = radians(SKY_RATE * seconds);
    struct vector inward = vector_scaled(vector_across(v, pole), 1 - cos(angle));
    return vector_minus(vector_minus(v, inward), vector_scaled(vector_cross(pole, v), sin(angle)));
}

struct sights sights_turned(struct sights sights, double seconds)
{
    sights.sun = turned(sights.sun, sights.pole, seconds);
    sights.moon = turned(sights.moon, sights.pole, seconds);
    return sights;
}

static double azimuth_of(struct vector direction)
{
    return 90 - vector_longitude(direction);
}

/* It leaves the moon in time to meet the dawn. With no moon it faces the equator, where the planets
 * are. */
static struct gaze goal_of(struct gaze gaze, struct sights sights)
{
    double way_to_sun = fabs(remainder(azimuth_of(sights.sun) - gaze.azimuth, 360));
    struct vector sun_on_arrival = turned(sights.sun, sights.pole, way_to_sun / TURN_RATE);
    if (fmax(vector_latitude(sights.sun), vector_latitude(sun_on_arrival)) > DUSK)
        return (struct gaze){azimuth_of(sights.sun), 0};
    double altitude = vector_latitude(sights.moon);
    if (altitude > MOONRISE && sights.moon_fraction > THINNEST_MOON)
        return (struct gaze){azimuth_of(sights.moon), fmax(0, altitude)};
    return (struct gaze){sights.pole.z < 0 ? 0 : 180, 0};
}

struct gaze gaze_turned(struct gaze gaze, struct sights sights, double seconds)
{
    struct gaze goal = goal_of(gaze, sights);
    double turn = TURN_RATE * seconds;
    double tilt = TILT_RATE * seconds;
    return (struct gaze){
        wrap(gaze.azimuth + clamp(remainder(goal.azimuth - gaze.azimuth, 360), -turn, turn), 360),
        clamp(goal.altitude, gaze.altitude - tilt, gaze.altitude + tilt)};
}

struct gaze gaze_settled(struct sights sights)
{
    enum { STEP_SECONDS = 60, STEPS = 6 * 60 };
    struct gaze gaze = {180, 0};
    for (int ago = STEPS - 1; ago >= 0; ago--)
        gaze = gaze_turned(gaze, sights_turned(sights, -ago * STEP_SECONDS), STEP_SECONDS);
    return gaze;
}
