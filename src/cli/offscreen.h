/* The daemon's drawing code without its frame loop, for the subcommands that draw. */
#pragma once

#include "display/egl.h"
#include "output/painter.h"

struct offscreen {
    struct output output; /* stands for a display that accepts whatever it is asked */
    struct egl egl;
    struct gpu gpu;
    struct target picture, overlay, caption; /* stand for its three planes */
    enum surface surface;                    /* in use */
    struct compositor compositor;
    struct painter painter;
    struct show show;
};

/* It must not move until it is closed, which it needs even after a failure. Its sky
 * starts on the same night every time, so that measurements can be compared. */
bool offscreen_open(struct offscreen *offscreen, struct size panel, int rotation,
                    struct error *error);
/* The same on a real output, whose context is current. The caller presents each frame. */
bool offscreen_open_output(struct offscreen *offscreen, struct output *output, int rotation,
                           struct error *error);
void offscreen_close(struct offscreen *offscreen);

/* From now on, draws a scene that has an overlay pass as for a display's two planes. `picture` then
 * holds only the base. Without this, GL composes the two. */
void offscreen_use_planes(struct offscreen *offscreen, bool use);

/* Makes a scene wholly ready and fades to it. Takes over the reference. */
bool offscreen_show(struct offscreen *offscreen, struct playback *playback, double fade_seconds,
                    struct error *error);
/* Shows a scene with its default values, as it is after `time` seconds. */
bool offscreen_show_defaults(struct offscreen *offscreen, struct scene *scene, double time,
                             struct error *error);
/* Draws a film's next frame like the still of this date and time, which are `seconds` after those
 * of the last. The first frame is an offscreen_frame of 0 seconds. */
void offscreen_film_frame(struct offscreen *offscreen, double date, double time, double seconds);
/* Moves time on, and draws offscreen->picture as the daemon would, a share of the slow work in each
 * frame. */
struct activity offscreen_frame(struct offscreen *offscreen, double seconds);
/* Likewise, but a picture that happens to stand still is drawn as if it moved. */
struct activity offscreen_frame_anyway(struct offscreen *offscreen, double seconds);
