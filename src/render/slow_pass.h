/* Redrawing a slow pass so that it neither drops a frame nor pops: a strip each frame into a
 * second picture, which is then blended into the first. Later passes read one texture
 * throughout, and pay nothing for the blend. */
#pragma once

#include "render/pass.h"

/* How fast routine redraws may go. One that a person's setting has caused ignores this. */
struct redraw_pace {
    int slowdown;     /* a power of two, by which each frame's share of the work is divided */
    bool should_wait; /* the GPU has other work for a few seconds */
    double interval;  /* between frames, when all is well */
    bool is_film;     /* no frame can be late, so whatever is due is drawn whole and at once */
    bool must_wait;   /* for a short fade, however long it has waited already */
    bool is_crowded;  /* a Pi 0 to 3 has a slow pass to draw in the same frame as a key */
};

/* Whether the pass can ever need a second drawing, and so a second picture. */
bool slow_pass_can_change(const struct pass *pass);

/* Draws the next `count` of the strips that are left, which need not be whole. */
void slow_pass_draw_strips(struct pass *pass, const struct target *into, double count);

/* Draws more of its first picture, straight into `shown`. Returns whether that is whole. */
bool slow_pass_draw_first(struct pass *pass, double scene_time, double strips);

/* One frame's share of the work. `may_start` is false while an earlier pass is still changing.
 * Returns whether it drew anything. */
bool slow_pass_update(struct pass *pass, const struct gpu *gpu, double scene_time, double seconds,
                      struct redraw_pace pace, bool may_start);
/* The same for a film, whose frame must look like the still of its moment. */
void slow_pass_update_film(struct pass *pass, double scene_time);
