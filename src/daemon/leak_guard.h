/* Ends the daemon, for systemd to start afresh, if its memory grows far beyond what it first
 * needed. The leaks are in graphics drivers: Mesa's for the Pi 0 to 3 loses most of a
 * megabyte whenever it compiles a large shader, which a long playlist does all day. Before each
 * sample, it returns freed memory to the kernel. */
#pragma once

#include "player/player.h"
#include "system/timer.h"

struct leak_guard {
    sd_event *loop;
    const struct player *player;
    struct timer timer;
    int samples;
    double baseline; /* bytes: the most in the first hour with a screen lit */
    bool has_warned;
};

void leak_guard_init(struct leak_guard *guard, sd_event *loop, const struct player *player);
void leak_guard_finish(struct leak_guard *guard);
