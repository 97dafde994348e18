/* A feed is a group of uniforms that any scene may read, such as those of the sun and the moon. To
 * add one, write a feed_type, declare it here and list it in feeds.c. docs/scenes/sky.md describes
 * the uniforms. */
#pragma once

#include "sky/sky.h"

/* The local year, month from 0, day, and seconds since midnight. Shaders know it as iDate. */
#define DATE_UNIFORM "mp_date"

/* Seconds. The sky turns 0.004 degrees in this time, which is a small part of a pixel. */
#define SKY_FEED_PERIOD 1.0

/* A float, a vector or a mat3, somewhere in a feed's state. */
struct feed_uniform {
    const char *name;
    size_t offset, size;
};

#define FEED_FIELD(state_type, member)                                                             \
    offsetof(state_type, member), sizeof(((state_type *)NULL)->member)

/* Each scene that reads a feed has a state of its own. */
struct feed_type {
    const struct feed_uniform *uniforms;
    int uniform_count;
    size_t state_size;
    double period; /* the least time between two updates, in seconds */
    /* `elapsed` is the time since the last update, or INFINITY at a new viewpoint. It must not
     * allocate. */
    void (*update)(void *state, struct viewpoint viewpoint, double elapsed);
};

extern const struct feed_type sky_feed, date_feed, celestial_sphere_feed, camera_feed;
/* This one has no state or update. Its offsets are into the show's struct weather_ease, so that two
 * scenes in a fade have the same weather. */
extern const struct feed_type weather_feed;
