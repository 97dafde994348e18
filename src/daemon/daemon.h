/* The daemon: its parts, wired to one event loop. */
#pragma once

#include <systemd/sd-event.h>

#include "base/names.h"
#include "display/backend.h"

struct requests;

/* A program that shows the daemon's picture in a way of its own. That is then the only screen, and
 * no TV is controlled. */
struct front_end {
    /* Returns the backend, for the daemon to destroy, or NULL. Requests can be made through `parts`
     * once the loop runs. */
    struct backend *(*open)(void *context, sd_event *loop, const struct requests *parts,
                            struct error *error);
    void *context;
    const char *hint; /* logged at the start, before an example of moonpanectl */
};

struct daemon_options {
    const char *config_path, *socket_path, *state_folder, *scene;
    struct strings scene_folders;
    struct display_options {
        const char *device;
        bool headless;
        bool or_headless; /* if no display can be had at the start */
        bool console;     /* standard input is a virtual terminal for us alone */
        struct size headless_size;
    } display;
    const struct front_end *front_end; /* takes the place of `display`; may be NULL */
};

/* Returns when told to stop, or if it cannot start. */
bool daemon_run(const struct daemon_options *options, struct error *error);
