/* A screen, real or virtual. Each has a GL context of its own, whose framebuffer 0 is the next
 * picture of one of its surfaces. */
#pragma once

#include "display/egl.h"
#include "display/geometry.h"

struct output;

/* The primary is opaque, and as large as the screen. The other two are for a scene's overlay pass
 * and for the caption, which is the clock of [overlay]. They have premultiplied alpha, and the
 * display blends each over those before it, on a KMS overlay plane. */
enum surface { SURFACE_PRIMARY, SURFACE_OVERLAY, SURFACE_CAPTION, SURFACE_COUNT };

/* How much of each surface is shown, from its top left. A part of 0x0 is not shown. */
struct plane_sizes {
    struct size primary, overlay; /* the display enlarges each to fill the screen */
    struct rect caption;          /* and puts this one here, within the screen's margins */
};

struct output_listener {
    /* The presented frame reached the screen at this time on the monotonic clock. The listener
     * may destroy the output. */
    void (*shown)(void *context, double when);
    void *context;
    /* The picture has to be drawn again, and the output's size may be another. Only a window sends
     * this event, and it may do so at any time. */
    void (*damaged)(void *context);
};

/* Only `present` and `destroy` may be called between a submit and the `shown` event,
 * apart from the calls that draw and submit the other surfaces of the same frame. */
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

    /* These are NULL for a backend that has only a primary surface. */

    /* Gives a surface other than the primary this size, or frees it for 0x0, and leaves the primary
     * in use. What is on the screen stays there until the next frame, which must submit the surface
     * if it shows it. Returns false, and then has no such surface, for lack of a plane or memory.
     */
    bool (*reserve)(struct output *output, enum surface surface, struct size size);
    /* Makes the context current, with this surface as its framebuffer 0. */
    void (*use_surface)(struct output *output, enum surface surface);
};

struct output {
    const struct output_ops *ops;
    struct output_listener listener;
    struct egl *egl;
    struct size size;
    struct geometry geometry;
    double refresh;      /* Hz */
    bool lacks_vblank;   /* a frame is sent when it is presented, which may take a while */
    bool is_16_bit;      /* it shows 5, 6 and 5 bits of red, green and blue */
    bool size_is_chosen; /* by the user, as a window's is */
    int rotation;        /* that the way the panel is mounted calls for */
    struct error notice; /* what did not go as asked, or "" */
};
