/* A 1080p60 screen on a modelled Pi, in virtual time. A frame is shown at the first refresh after
 * it has been presented and the modelled GPU has finished it. */
#pragma once

#include "boards.h"
#include "cli/offscreen.h"
#include "timeline_clock.h"
#include "timeline_play.h"

struct modelled_output {
    struct offscreen offscreen; /* for its output, its context and its surfaces */
    struct output_ops ops;
    const struct output_ops *offscreen_ops;
    struct screen *screen;
    struct timer flip;
    double gpu_free_at, flip_at;
    double loading_fence_at, preview_fence_at; /* when each passes */
    double peaked_in; /* the beginning of the last load that has had its longest turn */

    /* The caller sets these, and zeroes the rest. All but the first may be NULL. */
    const struct board *board;
    const cJSON *chores; /* for each scene, the mean seconds of each of chores.h */
    void (*shown)(void *context, double when); /* just before the screen hears of the frame */
    void (*flushed)(void *context, const struct tally *cost);
    void *context;
};

/* For one turn of a preview of the current scene, or 0 if the chores have none. */
double modelled_preview_seconds(const struct modelled_output *output);

/* Makes it the play's screen. It must not move until the play has ended. */
void modelled_output_light(struct modelled_output *output, struct play *play);
