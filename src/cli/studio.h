/* The daemon's drawing code without a display, for the subcommands that draw. */
#pragma once

#include "display/egl.h"
#include "render/compositor.h"

struct studio {
    struct egl egl;
    struct gpu gpu;
    struct target picture;
    struct compositor compositor;
    struct show show;
};

/* The studio must not move until it is closed, which it needs even after a failure. Its sky
 * starts on the same night every time, so that measurements can be compared. */
bool studio_open(struct studio *studio, struct size panel, int rotation, struct error *error);
void studio_close(struct studio *studio);

/* Makes a scene wholly ready and fades to it. Takes over the reference. */
bool studio_show(struct studio *studio, struct playback *playback, double fade_seconds,
                 struct error *error);
/* Shows a scene with its default values, as it is after `time` seconds. */
bool studio_show_defaults(struct studio *studio, struct scene *scene, double time,
                          struct error *error);
/* Moves time on, and brings studio->picture up to date. */
void studio_frame(struct studio *studio, double seconds);
