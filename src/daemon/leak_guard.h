/* Ends the daemon, for systemd to start afresh, if its memory grows far beyond what it first
 * needed. A graphics driver's leak is not ours to mend: Mesa's for the Pi 0 to 3 loses most of a
 * megabyte whenever it compiles a large shader, which a long playlist does all day. Before each
 * look, it gives back to the kernel what has merely been freed. */
#pragma once

#include "player/player.h"
#include "system/timer.h"

struct leak_guard {
    sd_event *loop;
    const struct player *player;
    struct timer timer;
    int samples;
    double usual; /* bytes: the most in the first hour with a screen lit */
    bool has_warned;
};

void leak_guard_init(struct leak_guard *guard, sd_event *loop, const struct player *player);
void leak_guard_finish(struct leak_guard *guard);
