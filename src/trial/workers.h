/* The work that is done beside the event loop for all of the screens: one trial at a time, and the
 * processes and threads that nobody waits for any more. */
#pragma once

#include "render/link_job.h"
#include "system/timer.h"
#include "trial/passed.h"
#include "trial/process.h"

struct workers {
    struct trial_process trial; /* its playback is NULL if there is none */
    struct passed_trials passed;

    pid_t *killed;
    struct link_job **abandoned;
    int killed_count, abandoned_count;
    struct timer clear_up;
};

void workers_init(struct workers *workers, sd_event *loop);
/* Waits for no thread. If one is left, egl_shut_down says so. */
void workers_finish(struct workers *workers);

/* Starts the scene's trial, or looks in on it, or recalls it. Call it until the result is no longer
 * awaited, or else call workers_stop_trial. RESULT_PASSED comes with a reference to a plan. */
enum trial_result workers_try(struct workers *workers, struct playback *playback,
                              const struct trial_setting *setting, struct build_plan **plan,
                              struct error *error);
/* Does nothing unless the trial that is under way is this one's. */
void workers_stop_trial(struct workers *workers, const struct playback *playback);
bool workers_are_timing(const struct workers *workers);

/* Abandons the job, and destroys it as soon as it is done. That may change the current context. */
void workers_dispose_of(struct workers *workers, struct link_job *job);
