/* A feed is a source of uniforms that any scene may read, such as the sky. To add one, write a
 * feed_type, list it in feed_types.c, and give struct conditions whatever it is computed from. */
#pragma once

#include "sky/sky.h"
#include "weather/ease.h"

/* What the feeds are computed from. */
struct conditions {
    struct viewpoint viewpoint;
    struct weather_ease weather;
};

/* A float, a vector or a mat3, somewhere in a feed's state. */
struct feed_uniform {
    const char *name;
    size_t offset, size;
};

#define FEED_FIELD(state_type, member)                                                             \
    offsetof(state_type, member), sizeof(((state_type *)NULL)->member)

/* Each scene that reads a feed has a state of its own, which starts zeroed. */
struct feed_type {
    const struct feed_uniform *uniforms;
    int uniform_count;
    size_t state_size;
    /* Takes up the conditions at once. */
    void (*set)(void *state, const struct conditions *conditions);
    /* Moves on smoothly. It is called for each frame, so it must not allocate. */
    void (*advance)(void *state, const struct conditions *conditions, double seconds);
    /* Whether the conditions have jumped so far that the scene should fade to them. */
    bool (*is_out_of_step)(const void *state, const struct conditions *conditions);
};
