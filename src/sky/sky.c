#include "sky/sky.h"

static const double MEAN_MOON_DISTANCE = 384400;

struct bearing bearing_of(const struct observer *observer, struct vector body)
{
    struct vector direction = observer_direction(observer, body);
    return (struct bearing){direction, vector_latitude(direction),
                            wrap(90 - vector_longitude(direction), 360)};
}

struct axes disc_axes_seen(const struct observer *observer, struct vector moon)
{
    return axes_facing(vector_minus(observer->position, moon), observer->horizon.z);
}

struct axes disc_axes_north_up(const struct axes *lunar, struct vector moon)
{
    return axes_facing(vector_scaled(moon, -1), lunar->z);
}

/* Anticlockwise from up, as a viewer who faces the moon sees a direction. */
static double position_angle(const struct axes *view, struct vector direction)
{
    return degrees(atan2(-vector_dot(view->x, direction), vector_dot(view->y, direction)));
}

static struct disc disc_of(const struct bodies *bodies, const struct axes *lunar, struct axes view)
{
    struct vector sunward = vector_unit(vector_minus(bodies->sun, bodies->moon));
    /* The shadow falls on the moon itself, so where it lies does not depend on who is looking. */
    struct vector off_axis = vector_in(&view, vector_across(sunward, vector_unit(bodies->moon)));
    double angle = atan2(-off_axis.y, -off_axis.x);
    double distance = shadow_of_earth(bodies).distance;
    return (struct disc){
        .lunar = axes_in(lunar, view),
        .sun = vector_in(&view, sunward),
        .shadow_x = distance * cos(angle),
        .shadow_y = distance * sin(angle),
    };
}

struct sky sky_from(struct viewpoint viewpoint)
{
    struct bodies bodies = ephemeris_bodies(viewpoint.date);
    struct observer observer = ephemeris_observer(viewpoint.date, viewpoint.location);
    struct axes lunar = ephemeris_lunar_axes(viewpoint.date);

    struct vector to_sun = vector_unit(vector_minus(bodies.sun, bodies.moon));
    struct vector to_earth = vector_unit(vector_scaled(bodies.moon, -1));
    struct vector to_observer = vector_minus(observer.position, bodies.moon);
    struct axes from_earth = axes_facing(to_earth, observer.pole);
    struct axes from_observer = axes_facing(to_observer, observer.pole);
    double distance = vector_length(bodies.moon);
    return (struct sky){
        .sun = bearing_of(&observer, bodies.sun),
        .moon = bearing_of(&observer, bodies.moon),
        .seen = disc_of(&bodies, &lunar, disc_axes_seen(&observer, bodies.moon)),
        .north_up = disc_of(&bodies, &lunar, disc_axes_north_up(&lunar, bodies.moon)),
        .parallactic_angle = position_angle(&from_observer, observer.horizon.z),
        .occultation = occultation_seen(&bodies, &observer),
        .phase = bodies_phase(&bodies),
        .fraction = (1 + vector_dot(to_sun, to_earth)) / 2,
        .distance = distance,
        .size = MEAN_MOON_DISTANCE / distance,
        .diameter = 2 * degrees(asin(MOON_RADIUS / distance)),
        .limb_angle = wrap(position_angle(&from_earth, to_sun), 360),
        .axis_angle = wrap(position_angle(&from_earth, lunar.z), 360),
        .sub_earth = vector_in(&lunar, to_earth),
        .sub_solar = vector_in(&lunar, to_sun),
        .shadow = shadow_of_earth(&bodies),
    };
}
