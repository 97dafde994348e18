/* Runs the trials of all the screens, one at a time, and remembers those that have passed. */
#pragma once

#include "trial/passed.h"
#include "trial/process.h"

/* One that has only its loop set is ready for use. */
struct trial_runner {
    sd_event *loop;
    struct trial_process trial; /* its playback is NULL if there is none */
    struct passed_trials passed;
};

void trial_runner_finish(struct trial_runner *runner);

/* Starts the scene's trial, or polls it, or finds its earlier result. Call it until the result is
 * no longer pending, or else call trial_runner_stop. RESULT_PASSED comes with a reference to a
 * plan. */
enum trial_result trial_runner_try(struct trial_runner *runner, struct playback *playback,
                                   const struct trial_screen *screen, struct build_plan **plan,
                                   struct error *error);
/* Does nothing unless the trial that is under way is this playback's. */
void trial_runner_stop(struct trial_runner *runner, const struct playback *playback);
bool trial_runner_is_timing(const struct trial_runner *runner);
