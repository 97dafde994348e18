/* The uniforms that shaders from elsewhere expect, by the names that their homes give them. */
#pragma once

#include "base/util.h"

enum meaning {
    MEANS_TIME,
    MEANS_TIME_STEP,
    MEANS_FRAME,
    MEANS_FRAME_RATE,
    MEANS_DATE,
    MEANS_RESOLUTION,
    MEANS_SCREEN,
    MEANS_SURFACE_SIZE,
    MEANS_MIDDLE, /* a mouse that rests there, from 0 to 1 */
    MEANS_MIDDLE_IN_PIXELS,
    MEANS_ZERO,
    MEANS_SAMPLE_RATE,
    MEANS_CHANNEL_SIZE,
    MEANS_CHANNEL,
    MEANS_LAST_FRAME,
};

struct known_uniform {
    const char *name;
    const char *type; /* that it is declared with where a shader leaves that out */
    enum meaning meaning;
    int elements; /* 0 unless it is an array */
};

extern const struct known_uniform known_uniforms[];
extern const int known_uniform_count;

/* Takes "name" or "name[2]". Returns NULL for any other uniform. */
const struct known_uniform *dialect_uniform(const char *name);
/* Whether a sampler of this name reads what was drawn last. */
bool dialect_is_last_frame(const char *sampler);
