/* The virtual terminal on standard input, which the service has to itself. With it in front, no
 * console text shows and no key reaches a login; Ctrl+Alt+F1 still leads to one. It is never read.
 */
#pragma once

#include <systemd/sd-event.h>

#include "base/error.h"

struct terminal {
    int number;   /* 0 if there is none */
    int previous; /* to go back to */
    bool taken;
    bool away; /* somebody has switched to another */
    sd_event_source *signals[2];
    /* `away` has changed. If it is set, the cards must be closed before this returns. */
    void (*switched)(void *context);
    void *context;
};

/* Call before any thread starts, for it blocks two signals. */
bool terminal_init(struct terminal *terminal, sd_event *loop, void (*switched)(void *context),
                   void *context, struct error *error);
/* Brings it to the front, the first time. Call once the display is ours: doing it sooner would
 * take the screen from a desktop. */
void terminal_take(struct terminal *terminal);
void terminal_finish(struct terminal *terminal); /* accepts a zeroed one */
