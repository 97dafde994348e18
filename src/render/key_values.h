/* The uniforms that key pictures are drawn with: one set for the key that is being drawn, and one
 * for each of the two that are on show. */
#pragma once

#include "render/program.h"
#include "scene/playback.h"

enum key_slot { KEY_BEFORE, KEY_AFTER, KEY_NEXT, KEY_SLOTS };

struct key_value {
    struct key_value *next;
    struct uniform_source source;
    float slots[KEY_SLOTS][UNIFORM_FLOATS];
};

/* A zeroed one is ready for use. */
struct key_values {
    struct key_value *first;
};

void key_values_finish(struct key_values *values);

/* Returns a source for what this one is in a slot. It stays good until key_values_finish. */
struct uniform_source key_values_source(struct key_values *values, struct uniform_source source,
                                        enum key_slot slot);

/* Fills KEY_NEXT with the values of so many seconds from now. */
void key_values_foresee(struct key_values *values, const struct playback *playback, double seconds);
/* KEY_AFTER becomes KEY_BEFORE, and KEY_NEXT becomes KEY_AFTER. */
void key_values_shift(struct key_values *values);
/* Moves each phase of the keys on show by whole periods, to lie nearest to its present value. */
void key_values_unwrap(struct key_values *values);

/* Whether any differs from KEY_NEXT. */
bool key_values_have_changed(const struct key_values *values, bool settings_only);
