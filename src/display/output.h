/* A screen, real or virtual. Each has a GL context of its own, whose framebuffer 0 is its next
 * frame. */
#pragma once

#include "display/egl.h"

struct output;

struct output_listener {
    /* The presented frame reached the screen at this time on the monotonic clock. The listener
     * may destroy the output. */
    void (*shown)(void *context, double when);
    void *context;
};

struct output_ops {
    /* Whether the display can itself enlarge the top left `size` of a frame to fill the screen. */
    bool (*can_enlarge)(struct output *output, struct size size);
    /* Ends a frame, of which the top left `size` is to be shown, and sets the GPU to work on it. */
    bool (*submit)(struct output *output, struct size size, struct error *error);
    /* Shows the submitted frame at the next refresh, without waiting. PROGRESS_MORE: try again. */
    enum progress (*present)(struct output *output, struct error *error);
    void (*destroy)(struct output *output);
};

struct output {
    const struct output_ops *ops;
    struct output_listener listener;
    const struct egl *egl;
    struct size size;
    double refresh;      /* Hz */
    int rotation;        /* that the way the panel is mounted calls for */
    struct error notice; /* what did not go as asked, or "" */
};
