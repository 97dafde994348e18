/* Key pictures: passes that are too costly for every frame, though what they show keeps moving.
 * They are drawn a strip a frame, for a moment some seconds ahead. Meanwhile later passes slide and
 * mix the two keys on either side of the present. All of a scene's key passes keep step. */
#pragma once

#include "render/slow_pass.h"

enum key_slot { KEY_BEFORE, KEY_AFTER, KEY_NEXT, KEY_SLOTS };

struct key_value {
    struct key_value *next;
    struct uniform_source source;
    float slots[KEY_SLOTS][UNIFORM_FLOATS];
};

/* The uniforms that keys are drawn with: one set for the key that is being drawn, and one for each
 * of the two that are on show. */
struct key_values {
    struct key_value *first;
};

enum key_stage { KEYS_IDLE, KEYS_DRAWING, KEYS_DRAWN };

struct keys {
    const struct playback *playback;
    struct pass *passes[PASS_LIMIT];
    int pass_count, strips; /* of them all */
    struct key_values values;

    double progress;     /* from the key before to the key after, 0 to 1 */
    float mix;           /* the same, for shaders */
    double after_time;   /* in the scene's time */
    bool is_catching_up; /* with a setting, so `progress` is quick and goes on in a pause */

    enum key_stage stage; /* of the next key */
    double next_time;
    bool is_stale;           /* it is wanted even if nothing has changed */
    bool is_hurried;         /* a setting has called for it */
    double drawing_seconds;  /* spent on it so far */
    double expected_seconds; /* for a whole key, going by the last; 0 before that */

    int film_frames, film_frames_left; /* from one key to the next, and until the key after */
};

void keys_init(struct keys *keys, const struct playback *playback, struct pass *passes);
void keys_finish(struct keys *keys);

/* Returns a source for what this one is in a slot. It stays good until keys_finish. */
struct uniform_source key_values_source(struct key_values *values, struct uniform_source source,
                                        enum key_slot slot);

/* Draws more of a pass's first key, which is for the present. Returns whether that is whole. */
bool keys_draw_first(struct keys *keys, struct pass *pass, const struct gpu *gpu, double strips);
/* Gives up the next key, because the passes have new targets. */
void keys_restart(struct keys *keys);

/* The scene has leapt so many seconds, or its sky has jumped. The keys on show slide on from where
 * they were, and the next is hurried. */
void keys_jump(struct keys *keys, double scene_seconds, struct redraw_pace pace);

/* One frame's share of the work. `seconds` have passed, and `scene_seconds` in the scene. Returns
 * whether it drew anything. */
bool keys_update(struct keys *keys, double seconds, double scene_seconds, struct redraw_pace pace);

/* Moves on to a film's next frame, `seconds` later. Returns whether that needs a new key, which the
 * caller then draws with keys_draw_for_film, pass by pass. */
bool keys_update_film(struct keys *keys, double seconds);
void keys_draw_for_film(const struct keys *keys, struct pass *pass, const struct gpu *gpu);

/* Whether they need the next frame, even if the scene is paused. */
static inline bool keys_are_busy(const struct keys *keys)
{
    return keys->stage == KEYS_DRAWING || keys->is_hurried || keys->is_catching_up;
}
