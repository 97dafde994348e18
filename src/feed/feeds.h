/* The feeds of one playing scene. Until the scene reads a feed, nothing of it is computed. */
#pragma once

#include "feed/feed.h"
#include "weather/ease.h"

/* What the feeds are computed from. */
struct conditions {
    struct viewpoint viewpoint;
    struct weather_ease weather;
};

struct feed {
    void *state;                /* NULL until it is read */
    struct viewpoint viewpoint; /* its date runs smoothly, whatever the system's clock does */
    double updated_at;
};

enum { FEED_COUNT = 5 };

/* It starts zeroed, and needs feeds_set before it is read. */
struct feeds {
    const struct conditions *conditions;
    struct feed items[FEED_COUNT];
    unsigned jumps; /* counts the calls of feeds_set */
};

/* Jumps to the conditions' viewpoint. They are borrowed, and uniforms point into them. */
void feeds_set(struct feeds *feeds, const struct conditions *conditions);
void feeds_advance(struct feeds *feeds, double seconds);
/* Makes up a jump of the conditions' date that is too small for a fade, by running faster or slower
 * for a while. Call it as often as feeds_advance, with the same seconds. */
void feeds_slew(struct feeds *feeds, double seconds);
/* Starts every feed afresh at the conditions' date, which has run on and has not jumped. */
void feeds_catch_up(struct feeds *feeds);
void feeds_finish(struct feeds *feeds);

/* Returns the uniform's `count` numbers, which stay up to date, or NULL if no feed has it. */
const float *feeds_find(struct feeds *feeds, const char *name, int *count);
/* Whether any uniform that is read depends on the date or the place. */
bool feeds_use_viewpoint(const struct feeds *feeds);
/* Whether the conditions' viewpoint has jumped so far that the scene should fade to it. */
bool feeds_are_out_of_step(const struct feeds *feeds);

bool feeds_have_uniform(const char *name);
/* The names and GLSL types of all feeds' uniforms, numbered from 0. Returns false beyond the last.
 */
bool feeds_describe_uniform(int index, const char **name, const char **type);
