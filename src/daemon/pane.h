/* The frame loop of one output. A frame is drawn as soon as the last one is on the screen, which
 * gives the GPU the whole interval, and presented just before its turn. */
#pragma once

#include "base/timer.h"
#include "daemon/director.h"
#include "daemon/governor.h"
#include "daemon/pacer.h"
#include "daemon/thermometer.h"
#include "display/output.h"
#include "render/compositor.h"

enum pane_state {
    PANE_ASLEEP,    /* the picture stands still */
    PANE_TICKING,   /* the timer begins the next frame */
    PANE_DRAWN,     /* the timer presents it */
    PANE_PRESENTED, /* the timer rings only if it never reaches the screen */
};

struct pane {
    struct output *output;
    struct director *director;
    const struct display_config *config;
    void (*lost)(void *context, const char *cause); /* may destroy the pane */
    void *context;

    struct gpu gpu;
    struct compositor compositor;
    struct pacer pacer;
    struct governor governor;
    struct thermometer thermometer;
    struct timer timer;
    enum pane_state state;

    double show_time;     /* the moment that the show has been advanced to */
    double scale_asked;   /* last, whether or not it could be had */
    bool distrusts_plane; /* an earlier pane was lost while the display was enlarging */
    bool loading;         /* this frame shared its time with a scene's preparation */
    double celsius, celsius_read_at;

    uint64_t frames, late_frames;
    double fps, fps_counted_from;
    int fps_count;
};

/* Takes the output over, even on failure, when it returns NULL. */
struct pane *pane_create(sd_event *loop, struct output *output, struct director *director,
                         const struct display_config *config, struct error *error);
void pane_destroy(struct pane *pane);

/* Call before changing the show: brings a sleeping one up to the present, and starts the loop. */
void pane_wake(struct pane *pane);
