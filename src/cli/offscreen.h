/* The daemon's drawing code without a display, for the subcommands that draw. */
#pragma once

#include "display/egl.h"
#include "render/compositor.h"

struct offscreen {
    struct egl egl;
    struct gpu gpu;
    struct target picture;
    struct compositor compositor;
    struct show show;
};

/* It must not move until it is closed, which it needs even after a failure. Its sky
 * starts on the same night every time, so that measurements can be compared. */
bool offscreen_open(struct offscreen *offscreen, struct size panel, int rotation,
                    struct error *error);
void offscreen_close(struct offscreen *offscreen);

/* Makes a scene wholly ready and fades to it. Takes over the reference. */
bool offscreen_show(struct offscreen *offscreen, struct playback *playback, double fade_seconds,
                    struct error *error);
/* Shows a scene with its default values, as it is after `time` seconds. */
bool offscreen_show_defaults(struct offscreen *offscreen, struct scene *scene, double time,
                             struct error *error);
/* Moves time on, and brings offscreen->picture up to date. */
void offscreen_frame(struct offscreen *offscreen, double seconds);
