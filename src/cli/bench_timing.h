/* Times one scene's frames on this machine's GPU. */
#pragma once

#include "cli/bench_screen.h"
#include "cli/offscreen.h"

struct bench_limits {
    int frames;
    double seconds;
    bool awaits_redraw; /* `seconds` may be overrun, to see a slow pass's redraw to its end */
};

/* In milliseconds. */
struct timing {
    int frames;
    double load, mean, median, worst;
    bool on_planes;
    int redraws; /* that were timed from beginning to end */
};

/* Frames are shown on the screen, if that has an output. */
bool bench_time_scene(struct offscreen *offscreen, struct bench_screen *screen, struct scene *scene,
                      struct bench_limits limits, struct timing *timing, struct error *error);
