/* A 1080p60 screen on a modelled Pi, in virtual time. A frame is shown at the first refresh after
 * it has been presented and the modelled GPU has finished it. */
#pragma once

#include "boards.h"
#include "cli/offscreen.h"
#include "output/screen.h"

struct modelled_output {
    struct offscreen offscreen; /* for its output, its context and its surfaces */
    struct output_ops ops;
    const struct output_ops *offscreen_ops;
    const struct board *board;
    struct screen *screen;
    struct timer flip;
    double gpu_free_at, fence_passes_at, flip_at;

    /* Hears of each frame just before the screen does. */
    void (*shown)(void *context, double when);
    void *context;
};

/* It must not move until its screen has been destroyed. */
bool modelled_output_open(struct modelled_output *output, const struct board *board,
                          struct error *error);
/* Call once the screen has been made. */
void modelled_output_attach(struct modelled_output *output, struct screen *screen);
