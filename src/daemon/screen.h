/* Keeps a pane on every screen that should be lit, as screens, cards and other programs come and
 * go. */
#pragma once

#include "daemon/pane.h"
#include "daemon/screenshot.h"
#include "display/cards.h"
#include "display/hotplug.h"
#include "display/terminal.h"

struct screen_options {
    const char *device;
    bool headless;
    bool or_headless; /* if no display can be had at the start */
    bool console;     /* standard input is a virtual terminal for us alone */
    struct size headless_size;
};

struct screen {
    sd_event *loop;
    struct screen_options options;
    struct director *director;
    bool powered;

    struct cards cards;
    struct hotplug hotplug;
    struct terminal terminal;
    struct pane **panes;
    int pane_count;
    struct pane_host host;
    struct screenshot screenshot;

    struct error fault; /* why a screen is dark that should not be, or "" */
    struct timer survey, watch;
    double retry_seconds;
    bool has_made_room;      /* for a panel, and in vain */
    bool last_pane_hung;     /* it was lost to a frame that never came */
    uint64_t earlier_frames; /* of panes that are gone */
};

/* Fails only where waiting cannot help. Needs screen_finish even then. */
bool screen_init(struct screen *screen, sd_event *loop, const struct screen_options *options,
                 struct director *director, bool powered, struct error *error);
void screen_finish(struct screen *screen);

/* Off deactivates every CRTC at once and frees the GPU. The cards stay ours, so no console shows.
 */
void screen_set_power(struct screen *screen, bool on);
/* Call after the configuration has changed. */
void screen_reconfigure(struct screen *screen);
/* Call before changing the show: brings a sleeping one up to the present, and starts its loops. */
void screen_wake(struct screen *screen);
/* The pane that lights it, or NULL. */
struct pane *screen_pane_on(const struct screen *screen, const struct connector *connector);
/* Of the first screen that is lit. Replies to the client, now or later. */
void screen_take_screenshot(struct screen *screen, client_id client);
