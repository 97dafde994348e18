/* How much work to ask of the GPU: the render scale from missed frames, and the frame rate from
 * the temperature. Pure. */
#pragma once

#include "base/util.h"

enum { SCALE_LEVELS = 6 };

struct scale_control {
    int level;       /* 0 is full size */
    double pressure; /* misses, slowly forgotten */
    double calm;     /* seconds without a miss */
    double held;     /* seconds at this level */
    /* How much calm earns a step up to each level; 0 for one that has not failed. */
    double patience[SCALE_LEVELS];
};

/* A fade draws two scenes, so it learns a scale of its own, and has it from its first frame. */
struct governor {
    struct scale_control steady, fading;
    int slowdown; /* what the frame rate is divided by */
};

void governor_init(struct governor *governor);
void governor_frame(struct governor *governor, bool late, bool fading, double seconds);
/* The new scene may be lighter than the last, so it soon gets to try a larger size. */
void governor_new_scene(struct governor *governor);
/* Starts at the largest size within `scale`. The fade to that scene is no larger than either end.
 */
void governor_start_at(struct governor *governor, double scale);
void governor_temperature(struct governor *governor, double celsius);
double governor_scale(const struct governor *governor, bool fading);
