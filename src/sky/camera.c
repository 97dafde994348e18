#include "sky/camera.h"

/* Degrees a second. The sky itself turns a quarter of a degree in a minute. */
static const double SKY_RATE = 360.0 / 86400, TURN_RATE = 1.25 / 60, TILT_RATE = 0.6 / 60;

static const double DUSK = -6;     /* the sun's altitude at the end of civil twilight */
static const double MOONRISE = -8; /* the moon's altitude from which it is tracked */
static const double THINNEST_MOON = 0.02;

struct camera_targets camera_targets_from(struct viewpoint viewpoint)
{
    struct sky sky = sky_from(viewpoint);
    double latitude = radians(viewpoint.location.latitude);
    return (struct camera_targets){
        sky.sun.direction, sky.moon.direction, {0, cos(latitude), sin(latitude)}, sky.fraction};
}

static struct vector turned(struct vector v, struct vector pole, double seconds)
{
    double angle = radians(SKY_RATE * seconds);
    struct vector inward = vector_scaled(vector_across(v, pole), 1 - cos(angle));
    return vector_minus(vector_minus(v, inward), vector_scaled(vector_cross(pole, v), sin(angle)));
}

struct camera_targets camera_targets_turned(struct camera_targets targets, double seconds)
{
    targets.sun = turned(targets.sun, targets.pole, seconds);
    targets.moon = turned(targets.moon, targets.pole, seconds);
    return targets;
}

static double azimuth_of(struct vector direction)
{
    return 90 - vector_longitude(direction);
}

/* The camera turns from the moon early enough to face the sun at dawn. With no moon it faces the
 * equator, where the planets are. */
static struct camera goal_of(struct camera camera, struct camera_targets targets)
{
    double way_to_sun = fabs(remainder(azimuth_of(targets.sun) - camera.azimuth, 360));
    struct vector sun_on_arrival = turned(targets.sun, targets.pole, way_to_sun / TURN_RATE);
    if (fmax(vector_latitude(targets.sun), vector_latitude(sun_on_arrival)) > DUSK)
        return (struct camera){azimuth_of(targets.sun), 0};
    double altitude = vector_latitude(targets.moon);
    if (altitude > MOONRISE && targets.moon_fraction > THINNEST_MOON)
        return (struct camera){azimuth_of(targets.moon), fmax(0, altitude)};
    return (struct camera){targets.pole.z < 0 ? 0 : 180, 0};
}

struct camera camera_turned(struct camera camera, struct camera_targets targets, double seconds)
{
    struct camera goal = goal_of(camera, targets);
    double turn = TURN_RATE * seconds;
    double tilt = TILT_RATE * seconds;
    return (struct camera){
        wrap(camera.azimuth + clamp(remainder(goal.azimuth - camera.azimuth, 360), -turn, turn),
             360),
        clamp(goal.altitude, camera.altitude - tilt, camera.altitude + tilt)};
}

struct camera camera_settled(struct camera_targets targets)
{
    enum { STEP_SECONDS = 60, STEPS = 6 * 60 };
    struct camera camera = {180, 0};
    for (int ago = STEPS - 1; ago >= 0; ago--)
        camera = camera_turned(camera, camera_targets_turned(targets, -ago * STEP_SECONDS),
                               STEP_SECONDS);
    return camera;
}

struct camera camera_at(struct viewpoint viewpoint)
{
    double seconds = wrap(viewpoint.date, 60);
    viewpoint.date -= seconds;
    struct camera before = camera_settled(camera_targets_from(viewpoint));
    viewpoint.date += 60;
    struct camera after = camera_settled(camera_targets_from(viewpoint));
    double turn = remainder(after.azimuth - before.azimuth, 360);
    return (struct camera){wrap(before.azimuth + turn * seconds / 60, 360),
                           mix(before.altitude, after.altitude, seconds / 60)};
}
