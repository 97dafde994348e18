/* The sky as uniforms, kept up to date for one scene. docs/sky.md lists them. */
#pragma once

#include "sky/sky.h"

struct bearing_uniforms {
    float direction[3], altitude, azimuth;
};

struct disc_uniforms {
    float axes[9], sun[3], shadow[4];
};

struct sky_uniforms {
    struct bearing_uniforms sun, moon;
    struct disc_uniforms seen, north_up;
    float latitude, phase, fraction, size;
};

struct sky_feed {
    struct viewpoint viewpoint;
    bool is_read; /* until a scene asks, nothing is computed */
    double computed_for;
    struct sky_uniforms uniforms;
};

void sky_feed_set(struct sky_feed *feed, struct viewpoint viewpoint);
void sky_feed_advance(struct sky_feed *feed, double seconds);
/* Returns the uniform's `count` numbers, which stay up to date, or NULL if it is not the sky's. */
const float *sky_feed_find(struct sky_feed *feed, const char *name, int *count);
/* The uniforms' names and GLSL types, numbered from 0. Returns false beyond the last. */
bool sky_feed_describe(int index, const char **name, const char **type);
