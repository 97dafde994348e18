/* Keeps a pane open: waits for a display that is not there yet, and rebuilds one that fails. */
#pragma once

#include "daemon/pane.h"
#include "daemon/screenshot.h"

struct screen_options {
    const char *device;
    bool headless;
    bool or_headless; /* if no display can be had at the start */
    struct size headless_size;
};

struct screen {
    sd_event *loop;
    struct screen_options options;
    struct director *director;
    struct pane *pane; /* NULL while there is no display; `fault` then says why */
    struct error fault;
    uint64_t earlier_frames; /* of panes that are gone */
    bool distrusts_plane;
    struct timer retry;
    struct screenshot screenshot;
};

/* Fails only where waiting cannot help. Needs screen_finish even then. */
bool screen_init(struct screen *screen, sd_event *loop, const struct screen_options *options,
                 struct director *director, struct error *error);
void screen_finish(struct screen *screen);
/* For a new mode or rotation. */
void screen_reopen(struct screen *screen);
