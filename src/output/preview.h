/* Draws a small picture of a compositor's current scene, undimmed, in steps that are each short
 * enough to follow a frame on a Pi's GPU. Whatever moves is drawn in one step, so nothing tears. */
#pragma once

#include "render/compositor.h"

enum { PREVIEW_SIDE = 640 };

/* A zeroed one is ready for its first step. */
struct preview {
    int steps_done;
    struct target overlay; /* the scene's overlay pass, if it has one */
    struct target large;   /* the whole picture, to be shrunk */
};

/* The compositor's context must be current, and it must keep its scene from step to step. The last
 * step makes `picture`. */
enum progress preview_step(struct preview *preview, const struct compositor *compositor,
                           struct target *picture, struct error *error);
void preview_finish(struct preview *preview);
