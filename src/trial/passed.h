/* The plans of the scenes that have lately passed their trial, so that a playlist's scenes need no
 * trial at each turn. An edit makes a new scene, which is not among them. */
#pragma once

#include "render/build_plan.h"
#include "trial/shared.h"

struct passed_trial;

struct passed_trials {
    struct passed_trial *first; /* the last to be asked for */
};

/* Returns a new reference, or NULL. */
struct build_plan *passed_trials_find(struct passed_trials *passed, const struct playback *playback,
                                      const char *renderer);
void passed_trials_add(struct passed_trials *passed, struct scene *scene,
                       const struct trial_shared *shared, struct build_plan *plan);
void passed_trials_finish(struct passed_trials *passed);
