/* Keeps a screen lit on every head that should have one, as heads and the configuration change. If
 * one cannot be lit, it says why and tries again. */
#pragma once

#include "cec/cec.h"
#include "display/backend.h"
#include "output/screens.h"

struct output_manager {
    struct backend *backend;
    struct screens *screens;
    const struct display_configs *configs;
    struct events *events;
    const struct cec *tvs; /* may be NULL */
    bool is_powered;

    struct error fault; /* why a screen is dark that should not be, or "" */
    struct timer retry;
    double retry_seconds;
    bool making_room_failed; /* a panel was refused even with the other screens off */
};

/* Fails only where waiting cannot help. It needs output_manager_finish even then. */
bool output_manager_init(struct output_manager *manager, sd_event *loop, struct backend *backend,
                         struct screens *screens, const struct display_configs *configs,
                         struct events *events, bool is_powered, struct error *error);
/* Removes every screen, and leaves the displays as they were found. */
void output_manager_finish(struct output_manager *manager);

/* Off removes every screen at once, which frees the GPU. The backend stays ours, so no console
 * shows. */
void output_manager_set_power(struct output_manager *manager, bool on);
/* Call when they hide other heads than before. A hidden one is as dark as one that is off. */
void output_manager_follow_tvs(struct output_manager *manager, const struct cec *tvs);
/* Call after the configuration has changed. */
void output_manager_reconfigure(struct output_manager *manager);
/* Why there is no screen, when there is none. */
const char *output_manager_why_dark(const struct output_manager *manager);
