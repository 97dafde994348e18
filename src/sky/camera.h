/* A camera that tracks the sun by day and the moon by night, and turns too slowly to be noticed.
 * Pure; angles are in degrees. */
#pragma once

#include "sky/sky.h"

struct camera {
    double azimuth;
    double altitude; /* of the moon, while that is tracked; otherwise it sinks to 0 */
};

/* For some hours either way, these can be treated as fixed to the turning sky. */
struct camera_targets {
    struct vector sun, moon, pole; /* east, north, up */
    double moon_fraction;
};

struct camera_targets camera_targets_from(struct viewpoint viewpoint);
/* As they will be in so many seconds. */
struct camera_targets camera_targets_turned(struct camera_targets targets, double seconds);

/* Where a camera would point that had been tracking them for hours. */
struct camera camera_settled(struct camera_targets targets);
/* The same for a moment. It glides from one whole minute to the next, so a film of it is smooth. */
struct camera camera_at(struct viewpoint viewpoint);
struct camera camera_turned(struct camera camera, struct camera_targets targets, double seconds);
