/* One lit screen and its frame loop. A frame is drawn as soon as the last one is on the screen,
 * which gives the GPU the whole interval, and presented just before its turn. */
#pragma once

#include "display/backlight.h"
#include "display/head.h"
#include "display/output.h"
#include "output/loading.h"
#include "output/pacer.h"
#include "output/painter.h"
#include "output/resizing.h"
#include "output/throttle.h"
#include "system/timer.h"

enum screen_state {
    SCREEN_ASLEEP,    /* the picture stands still */
    SCREEN_TICKING,   /* the timer begins the next frame */
    SCREEN_DRAWN,     /* the timer presents it */
    SCREEN_PRESENTED, /* the timer rings only if the flip event is overdue */
    SCREEN_OVERDUE,   /* the loop may have stalled, so wait briefly for the event once more */
};

/* The frame that is on its way to the screen. */
struct frame {
    double began_at, presented_at;
    bool loading; /* it shared its time with a scene's preparation */
    bool fading, redrawing;
    bool rescaled; /* it had its passes to resize first */
};

struct screen {
    struct output *output;
    struct head head;
    const struct screen_host *host;
    struct display_config config;

    struct backlight backlight;
    struct gpu_pool *pool;
    struct compositor compositor;
    struct painter painter;
    struct resizing resizing;
    struct loading loading;
    struct pacer pacer;
    struct throttle throttle;
    struct timer timer;
    enum screen_state state;

    struct frame frame;
    double frame_time; /* that the last frame was for */

    uint64_t frames, late_frames;
    uint64_t opening_frames; /* those up to the last that showed an opening */
    double fps, fps_counted_from;
    int fps_count;
};

/* Takes the output over, even on failure, when it returns NULL. */
struct screen *screen_create(struct output *output, const struct head *head,
                             struct display_config config, const struct screen_host *host,
                             struct error *error);
/* `relight` leaves a backlight at full, for whoever has the screen next. */
void screen_destroy(struct screen *screen, bool relight);

/* Reports what did not go as asked when the output was opened, if anything. */
void screen_report_notice(const struct screen *screen);

/* The one whose picture is on the screen, which just after a change of size is not its own. */
const struct compositor *screen_shown_compositor(const struct screen *screen);

/* Whether this asks for the signal and the rotation that it has. */
bool screen_suits(const struct screen *screen, struct display_config config);
/* Takes up a new frame rate, scale and choice of planes. */
void screen_reconfigure(struct screen *screen, struct display_config config);
/* Brings a sleeping show up to the present, and starts the loop. */
void screen_wake(struct screen *screen);
