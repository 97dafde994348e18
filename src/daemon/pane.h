/* The frame loop of one output. A frame is drawn as soon as the last one is on the screen, which
 * gives the GPU the whole interval, and presented just before its turn. */
#pragma once

#include "base/timer.h"
#include "daemon/director.h"
#include "display/backlight.h"
#include "display/output.h"
#include "output/governor.h"
#include "output/pacer.h"
#include "output/thermometer.h"
#include "render/compositor.h"

enum pane_state {
    PANE_ASLEEP,    /* the picture stands still */
    PANE_TICKING,   /* the timer begins the next frame */
    PANE_DRAWN,     /* the timer presents it */
    PANE_PRESENTED, /* the timer rings only if we are long in hearing that it is on the screen */
    PANE_OVERDUE,   /* which may be because the loop was held up, so the news has one more chance */
};

struct pane;

/* Whoever keeps the panes. */
struct pane_host {
    void (*progress)(void *context); /* a pane has worked on the pending scene */
    void (*lost)(void *context, struct pane *pane, const char *cause); /* may destroy it */
    void *context;
    bool distrusts_plane; /* the display has refused a frame that it was to enlarge */
};

struct pane {
    struct output *output;
    struct director *director;
    const struct pane_host *host;
    struct display_config config;

    struct backlight backlight;
    struct gpu gpu;
    struct compositor compositor;
    struct pacer pacer;
    struct governor governor;
    struct thermometer thermometer;
    struct timer timer;
    enum pane_state state;

    double frame_time;  /* that the last frame was for */
    double scale_asked; /* last, whether or not it could be had */
    bool loading;       /* this frame shared its time with a scene's preparation */
    bool fitted;        /* the scale comes from the present scene's trial */
    double celsius, celsius_read_at;

    uint64_t frames, late_frames;
    double fps, fps_counted_from;
    int fps_count;
};

/* Takes the output over, even on failure, when it returns NULL. */
struct pane *pane_create(sd_event *loop, struct output *output, struct director *director,
                         const struct pane_host *host, struct error *error);
/* `relight` leaves a backlight at full, for whoever has the screen next. */
void pane_destroy(struct pane *pane, bool relight);

/* Whether the configuration still asks for its mode and rotation. */
bool pane_suits_config(const struct pane *pane);
/* Takes up a new frame rate and scale. */
void pane_reconfigure(struct pane *pane);
/* Brings a sleeping show up to the present, and starts the loop. */
void pane_wake(struct pane *pane);
