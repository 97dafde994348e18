/* Takes a screenshot or a preview without holding up a frame: the picture is drawn once more, and
 * when the GPU has finished it is read and encoded a small band at a time, between frames. All who
 * ask before it is begun share it. */
#pragma once

#include "control/server.h"
#include "output/preview.h"
#include "output/screen.h"
#include "render/readback.h"
#include "system/timer.h"

struct screenshot {
    struct server *server;
    bool is_preview;    /* a small JPEG of the scene, and not a PNG of the screen */
    client_id *clients; /* none unless one is under way */
    int client_count;
    const struct screen *screen;
    double asked_at;
    uint64_t late_frames_before; /* the screen's count at that time */
    struct timer next_step;

    struct gpu *gpu;           /* that has the picture's framebuffer, even if the scene changes */
    struct playback *playback; /* that a preview is of */
    cJSON *reply;
    struct preview preview;
    struct target picture;
    struct fence fence;       /* after the last step of drawing, or a later frame */
    double fenced_frame;      /* when that frame began */
    struct readback readback; /* started once all of the picture has been given to the GPU */
    struct buffer file;
};

void screenshot_init(struct screenshot *screenshot, sd_event *loop, struct server *server,
                     bool is_preview);
void screenshot_finish(struct screenshot *screenshot);

/* Whether a request must wait, because the picture is older than it. */
bool screenshot_is_begun(const struct screenshot *screenshot);
void screenshot_start(struct screenshot *screenshot, const struct screen *screen, client_id client);
/* Call before the GL context goes. */
void screenshot_cancel(struct screenshot *screenshot, const char *cause);
