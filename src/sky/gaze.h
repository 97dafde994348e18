/* Where a viewer would look: at the sun by day and at the moon by night, turning too slowly to be
 * noticed. Pure; angles are in degrees. */
#pragma once

#include "sky/sky.h"

struct gaze {
    double azimuth;
    double altitude; /* of the moon, while that is being followed; otherwise it sinks to 0 */
};

/* What there is to look at, which for some hours either way only turns with the sky. */
struct sights {
    struct vector sun, moon, pole; /* east, north, up */
    double moon_fraction;
};

struct sights sights_from(struct viewpoint viewpoint);
/* As they will be in so many seconds. */
struct sights sights_turned(struct sights sights, double seconds);

/* Where a gaze that had been following them for hours would be. */
struct gaze gaze_settled(struct sights sights);
struct gaze gaze_turned(struct gaze gaze, struct sights sights, double seconds);
