/* A screen, real or virtual. Each has a GL context of its own, whose framebuffer 0 is the next
 * picture of one of its surfaces. */
#pragma once

#include "display/egl.h"

struct output;

/* The primary is opaque, and as large as the screen. The overlay has premultiplied alpha, and the
 * display lays it over the primary. */
enum surface { SURFACE_PRIMARY, SURFACE_OVERLAY, SURFACE_COUNT };

/* How much of each surface is shown, from its top left. The display enlarges each part to fill the
 * screen. An overlay of 0x0 is not shown. */
struct plane_sizes {
    struct size primary, overlay;
};

struct output_listener {
    /* The presented frame reached the screen at this time on the monotonic clock. The listener
     * may destroy the output. */
    void (*shown)(void *context, double when);
    void *context;
};

/* Only `present` and `destroy` may be called between a submit and the news that it was shown,
 * apart from the calls that draw and submit the other surface of the same frame. */
struct output_ops {
    /* Whether the display would accept a frame like this now. It changes nothing. */
    bool (*can_show)(struct output *output, struct plane_sizes sizes);
    /* Ends the picture of the surface that is in use, and sets the GPU to work on it. What the
     * surface's next picture starts with is undefined, but it may be drawn over several frames. */
    bool (*submit)(struct output *output, struct error *error);
    /* Shows each surface's last submitted picture at the next refresh, all at once and without
     * waiting. PROGRESS_MORE: try again. After PROGRESS_FAILED the screen shows what it did, the
     * submitted pictures are forgotten, and others can be drawn. */
    enum progress (*present)(struct output *output, struct plane_sizes sizes, struct error *error);
    void (*destroy)(struct output *output);

    /* These are NULL for a kind of display that never has an overlay. */

    /* Gives the overlay surface this size, or frees it for 0x0, and leaves the primary in use. What
     * is on the screen stays there until the next frame, which must submit the overlay if it shows
     * it. Returns false, and then has no overlay surface, for lack of a plane or of memory. */
    bool (*reserve_overlay)(struct output *output, struct size size);
    /* Makes the context current, with this surface as its framebuffer 0. */
    void (*use_surface)(struct output *output, enum surface surface);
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
