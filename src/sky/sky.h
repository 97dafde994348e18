/* The sun and the moon as they look from one place at one moment. Angles are in degrees. */
#pragma once

#include "sky/occultation.h"
#include "sky/shadow.h"

struct viewpoint {
    double date; /* seconds of Unix time */
    struct location location;
};

struct bearing {
    struct vector direction;  /* east, north, up */
    double altitude, azimuth; /* without refraction; from north through east */
};

/* The moon's face, with x to the right, y up and z toward the viewer. */
struct disc {
    struct axes lunar;         /* x, y and z, each in the moon's own axes */
    struct vector sun;         /* the direction from the moon */
    double shadow_x, shadow_y; /* the centre of the Earth's shadow, in radii of the moon */
};

struct sky {
    struct bearing sun, moon;
    struct disc seen;     /* from the place, with the zenith up */
    struct disc north_up; /* from the Earth's centre, with the moon's north up */
    double parallactic_angle;
    struct occultation occultation;

    /* From the Earth's centre. */
    double phase;            /* 0 is new, 0.25 the first quarter, 0.5 full */
    double fraction;         /* the share that is lit */
    double distance, size;   /* in kilometres; the apparent diameter over its mean */
    double diameter;         /* apparent */
    double limb_angle;       /* of the bright limb, anticlockwise from celestial north */
    double axis_angle;       /* of the moon's north pole, likewise */
    struct vector sub_earth; /* the directions of the Earth and the sun, in the moon's own axes */
    struct vector sub_solar;
    struct shadow shadow;
};

struct sky sky_from(struct viewpoint viewpoint);

struct bearing bearing_of(const struct observer *observer, struct vector body);
/* The x, y and z of each disc, in the axes of the ICRS. */
struct axes disc_axes_seen(const struct observer *observer, struct vector moon);
struct axes disc_axes_north_up(const struct axes *lunar, struct vector moon);
