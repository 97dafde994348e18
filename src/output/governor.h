/* How much work to ask of the GPU, from the frames that are late and from the temperature. It sheds
 * first what is seen least: the pace of redraws, then the frame rate and the size of a scene's
 * overlay pass, and the sharpness of the whole picture last. Pure. */
#pragma once

#include "output/level_control.h"

struct workload {
    double scale, overlay_scale;
    double slowdown; /* what the frame rate is divided by */
};

/* Scenes with an overlay pass have more ways to shed work than others, and so levels of their own.
 */
enum scene_kind { SCENE_PLAIN, SCENE_WITH_OVERLAY, SCENE_KINDS };

struct governor {
    /* A fade draws two scenes, so it learns a level of its own, and has it from its first frame. */
    struct level_control steady[SCENE_KINDS], fading[SCENE_KINDS];
    enum scene_kind kind, fade_kind;
    bool is_fitted[SCENE_KINDS]; /* the steady level began as the guess of a scene's trial */
    struct workload outgoing;    /* of the scene before this one */

    int redraw_slowdown; /* what each frame's share of a routine redraw is divided by */
    int redraw_misses;
    double redraw_on_time_seconds; /* seconds since the last of those */

    int heat_slowdown; /* what the frame rate is divided by */
};

/* A frame that has reached the screen. */
struct frame_report {
    double seconds; /* since the one before */
    bool late, fading, redrawing;
    bool is_far_too_late; /* by two refreshes or more, which the next frame rate would not mend */
};

void governor_init(struct governor *governor);
void governor_frame(struct governor *governor, struct frame_report frame);
/* `fitting_scale` is the render scale at which a trial found that it keeps up, or 0 if it had none.
 * The scene may be lighter than the last, so it soon gets to try more work. */
void governor_new_scene(struct governor *governor, enum scene_kind kind, double fitting_scale);
void governor_temperature(struct governor *governor, double celsius);

/* A fade does no more than either of its scenes does alone. The heat is not included. */
struct workload governor_workload(const struct governor *governor, bool fading);
