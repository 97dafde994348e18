/* The uniforms that shaders from elsewhere expect, by the names that other tools give them. */
#pragma once

#include "glsl/symbols.h"

/* Most tools' names can be offered to any shader. The other tools have names that are too common
 * for that, or need rewriting as well. */
enum dialect {
    DIALECT_COMMON,
    DIALECT_TWIGL_CLASSIC,
    DIALECT_TWIGL_GEEK, /* and geeker and geekest, which leave more out */
    DIALECT_BONZOMATIC,
    DIALECT_KODELIFE,
    DIALECT_ISF,
};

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
    MEANS_BLACK, /* a texture of silence, or of nothing */
};

#define SIZE_SUFFIX "Resolution" /* after a sampler's name, for its size */

struct known_uniform {
    const char *name;
    const char *type; /* that it is declared with where a shader leaves that out */
    enum meaning meaning;
    int elements; /* 0 unless it is an array */
};

/* All that a shader of the dialect can have: its own and then the common ones, and then NULL. */
const struct known_uniform *dialect_uniform_at(enum dialect dialect, int index);
/* Takes "name" or "name[2]". Returns NULL for any other uniform. */
const struct known_uniform *dialect_uniform(enum dialect dialect, const char *name);
/* Whether a sampler of this name reads what was drawn last. */
bool dialect_is_last_frame(enum dialect dialect, const char *sampler);
/* The file of the library that has what its tool adds to GLSL, or NULL. */
const char *dialect_library(enum dialect dialect);

/* Any but ISF, which is known by a comment. */
enum dialect dialect_of(const struct symbols *symbols);
/* Whether it is only the inside of main, as in twigl's geekest form. */
bool dialect_leaves_out_main(const struct symbols *symbols);
