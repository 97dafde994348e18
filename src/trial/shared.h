/* The memory that the daemon shares with a trial's process. It is the start of a file. The packed
 * scene follows it, and after a trial that has passed, the packed plan follows that. */
#pragma once

#include <stdatomic.h>
#include <sys/types.h>

#include "scene/playback.h"

#define TRIAL_ARGUMENT "--internal-trial"

/* Where the scene is to be shown. */
struct trial_screen {
    char renderer[128];
    struct size size;
    struct conditions conditions;
};

enum trial_stage {
    TRIAL_STARTING,
    TRIAL_COMPILING,
    TRIAL_DRAWING, /* for the first time, at which drivers make machine code */
    TRIAL_TIMING,

    /* The outcomes. */
    TRIAL_PASSED,
    TRIAL_FAILED,
    TRIAL_IMPOSSIBLE, /* the process cannot use the screen's GPU, which says nothing of the scene */
};

struct trial_shared {
    /* From the daemon. */
    pid_t daemon;
    struct trial_screen screen;
    struct value values[PARAMETER_LIMIT];
    double time; /* the scene's */
    size_t scene_bytes;
    atomic_bool may_time; /* the screens have paused, so the GPU is free */

    /* From the trial. */
    _Atomic enum trial_stage stage;
    atomic_int pass;        /* that it is working on */
    double memory_at_start; /* valid after TRIAL_STARTING */
    struct error error;
};
