/* What the window's commands do to the daemon. */
#pragma once

#include "daemon/requests.h"

enum window_command {
    WINDOW_NEXT,
    WINDOW_PREVIOUS,
    WINDOW_PAUSE,
    WINDOW_HOUR_LATER,
    WINDOW_HOUR_EARLIER,
    WINDOW_DAY_LATER,
    WINDOW_DAY_EARLIER,
    WINDOW_REAL_TIME,
    WINDOW_QUIT,
};

enum date_change { DATE_STAYS, DATE_SHIFTS, DATE_RETURNS_TO_NOW };

/* Keys may come faster than scenes load, so commands add up here while the player is busy. */
struct window_control {
    sd_event *loop;
    const struct requests *parts;
    int steps; /* through the playlist */
    enum date_change date_change;
    double shift;    /* seconds, on top of that change */
    bool skips_fade; /* of the change that is loading */
};

void window_control_command(struct window_control *control, enum window_command command);
/* Hands the player the next command that has added up, if it is free. Call it after each poll. */
void window_control_update(struct window_control *control);
