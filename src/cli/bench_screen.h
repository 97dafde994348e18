/* The screen that the daemon would use, borrowed for a benchmark. */
#pragma once

#include <systemd/sd-event.h>

#include "config/display_section.h"
#include "display/backend.h"
#include "output/painter.h"

struct bench_screen {
    sd_event *loop;
    struct backend *backend;
    struct output *output; /* NULL if none could be had */
    char name[sizeof((struct head *)NULL)->name];
    struct display_config config;
    bool is_shown;
};

/* Lights the first one. It must not move until it is closed, which it needs even after a failure.
 */
bool bench_screen_open(struct bench_screen *screen, const struct display_configs *configs,
                       struct error *error);
void bench_screen_close(struct bench_screen *screen);

/* Presents the frame that was painted, and waits until it is on the screen. */
bool bench_screen_show(struct bench_screen *screen, struct painter *painter, struct error *error);
