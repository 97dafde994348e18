/* Tells, without waiting, whether the GPU has done the work that it was given up to some moment. */
#pragma once

#include "display/egl.h"

/* A zeroed one has passed. It must be finished before its context is closed. */
struct fence {
    EGLDisplay display;
    void *sync;
};

/* Flushes the current context, which must be this one. */
void fence_set(struct fence *fence, const struct egl *egl);
bool fence_has_passed(struct fence *fence);
void fence_finish(struct fence *fence);
