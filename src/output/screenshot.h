/* Takes a screenshot without holding up a frame: the picture is drawn once more, and then read
 * and encoded a small band at a time, between frames. All who ask before it is drawn share it. */
#pragma once

#include "control/server.h"
#include "output/screen.h"
#include "render/readback.h"
#include "system/timer.h"

struct screenshot {
    struct server *server;
    client_id *clients; /* none unless one is under way */
    int client_count;
    const struct screen *screen;
    struct timer next_band;
    struct gpu *gpu; /* that has the picture's framebuffer, even if the scene changes */
    struct target picture;
    struct png_readback readback;
    struct buffer png;
};

void screenshot_init(struct screenshot *screenshot, sd_event *loop, struct server *server);
void screenshot_finish(struct screenshot *screenshot);

/* Whether a request must wait, because the picture is older than it. */
bool screenshot_is_drawn(const struct screenshot *screenshot);
void screenshot_start(struct screenshot *screenshot, const struct screen *screen, client_id client);
/* Call before the GL context goes. */
void screenshot_cancel(struct screenshot *screenshot, const char *cause);
