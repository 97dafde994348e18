/* Draws a small picture of a compositor's current scene, undimmed, in steps that are each short
 * enough to follow a frame on a Pi's GPU. */
#pragma once

#include "render/compositor.h"

enum { PREVIEW_SIDE = 640 };

/* A zeroed one is ready for its first step. */
struct preview {
    int steps_done;
    struct target large; /* the whole picture, to be shrunk */
};

/* The compositor's context must be current, and it must keep its scene from step to step. The first
 * step makes `picture`, for the caller to finish, and the last one completes it. */
enum progress preview_step(struct preview *preview, const struct compositor *compositor,
                           struct target *picture, struct error *error);
void preview_finish(struct preview *preview);
