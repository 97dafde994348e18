/* The feeds of one playing scene. Until the scene reads a feed, nothing of it is computed. */
#pragma once

#include "sky/feed_types.h"

/* A zeroed one is ready for use. */
struct feeds {
    struct conditions conditions;  /* the latest, for a feed that has yet to be read */
    void *states[FEED_TYPE_LIMIT]; /* NULL for those that are not read */
};

void feeds_finish(struct feeds *feeds);

/* Returns the uniform's `count` numbers, which stay up to date, or NULL if no feed has it. */
const float *feeds_find(struct feeds *feeds, const char *name, int *count);
bool feeds_are_read(const struct feeds *feeds);

/* These do as struct feed_type says, for each feed that is read. */
void feeds_set(struct feeds *feeds, const struct conditions *conditions);
void feeds_advance(struct feeds *feeds, const struct conditions *conditions, double seconds);
bool feeds_are_out_of_step(const struct feeds *feeds, const struct conditions *conditions);

bool feeds_have_uniform(const char *name);
/* The names and GLSL types of all feeds' uniforms, numbered from 0. Returns false beyond the last.
 */
bool feeds_describe_uniform(int index, const char **name, const char **type);
