/* A screen's list of panes, and what the director and the clients hear as it changes. */
#pragma once

#include "daemon/screen.h"

/* `output` is NULL if opening it has failed, with the error already set. */
bool screen_open_pane(struct screen *screen, struct output *output, struct error *error);
void screen_close_pane(struct screen *screen, struct pane *pane);
void screen_on_progress(void *context); /* the panes' host's `progress` */
