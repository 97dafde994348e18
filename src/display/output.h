/* A screen, real or virtual. While it is open its GL context is current, and framebuffer 0 is
 * its next frame. */
#pragma once

#include <systemd/sd-event.h>

#include "display/mode.h"

struct output;

struct output_listener {
    /* The presented frame reached the screen at this time on the monotonic clock. */
    void (*shown)(void *context, double when);
    /* The output is of no more use. The listener may destroy it. */
    void (*lost)(void *context, const char *cause);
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
    char name[32];
    struct size size;
    double refresh;      /* Hz */
    int rotation;        /* that the way the panel is mounted calls for */
    struct error notice; /* what did not go as asked, or "" */
};

/* Both return NULL on failure. `device` may be NULL, to choose a card. */
struct output *kms_output_open(sd_event *loop, const char *device, const struct mode_request *mode,
                               struct error *error);
struct output *headless_output_open(sd_event *loop, struct size size, struct error *error);
