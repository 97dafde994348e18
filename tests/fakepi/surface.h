/* GBM, as Mesa's is on a Pi. The functions are hidden, so that Mesa keeps its own. */
#pragma once

#pragma GCC visibility push(hidden)
#include <gbm.h>
#pragma GCC visibility pop

#include "device.h"

enum { SURFACE_BUFFERS = 4 };

struct gbm_bo {
    struct memory memory;
    uint32_t handle; /* 0 until it is first needed */
    bool locked;
    void *user_data;
    void (*destroy_user_data)(struct gbm_bo *buffer, void *data);
};

struct gbm_surface {
    struct device *device;
    struct size size;
    uint32_t format, usage;
    struct gbm_bo buffers[SURFACE_BUFFERS];
    struct gbm_bo *back;  /* being drawn into */
    struct gbm_bo *front; /* swapped, and not yet locked */
};

/* Picks the buffer for the next picture, unless it has one, and has the GPU draw these pixels.
 * Returns false if there is no memory for one. */
bool surface_draw(struct gbm_surface *surface, double pixels);
/* Ends a picture. Returns its memory, or NULL if none is left. */
struct memory *surface_swap(struct gbm_surface *surface);
