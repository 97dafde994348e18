#include "trial/runner.h"

#include <string.h>

void trial_runner_finish(struct trial_runner *runner)
{
    trial_runner_stop(runner, runner->trial.playback);
    passed_trials_finish(&runner->passed);
}

void trial_runner_stop(struct trial_runner *runner, const struct playback *playback)
{
    if (playback && runner->trial.playback == playback)
        trial_process_finish(&runner->trial);
}

enum trial_result trial_runner_try(struct trial_runner *runner, struct playback *playback,
                                   const struct trial_screen *screen, struct build_plan **plan,
                                   struct error *error)
{
    struct trial_process *trial = &runner->trial;
    *plan = passed_trials_find(&runner->passed, playback, screen->renderer);
    if (*plan)
        return RESULT_PASSED;
    if (trial->playback && (trial->playback != playback ||
                            strcmp(trial->shared->screen.renderer, screen->renderer) != 0))
        return RESULT_PENDING; /* another screen's trial is under way */

    enum trial_result result =
        trial->playback ? trial_process_poll(trial, plan, error)
                        : trial_process_start(trial, runner->loop, playback, screen, error);
    if (result == RESULT_PASSED)
        passed_trials_add(&runner->passed, playback->scene, trial->shared, *plan);
    if (result != RESULT_PENDING)
        trial_runner_stop(runner, trial->playback);
    return result;
}

bool trial_runner_is_timing(const struct trial_runner *runner)
{
    return runner->trial.playback && trial_process_is_timing(&runner->trial);
}
