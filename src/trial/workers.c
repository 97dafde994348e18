#include "trial/workers.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"

static const double CLEAR_UP_PERIOD = 0.05;

enum { LAST_WAITS = 100, LAST_WAIT_MICROSECONDS = 5000 };

/* Even a killed process takes a while to end, if it has much memory or is waiting for the GPU. */
static void clear_up(void *context)
{
    struct workers *workers = context;
    for (int i = workers->killed_count - 1; i >= 0; i--)
        if (waitpid(workers->killed[i], NULL, WNOHANG) != 0)
            workers->killed[i] = workers->killed[--workers->killed_count];
    for (int i = workers->abandoned_count - 1; i >= 0; i--) {
        if (link_job_is_done(workers->abandoned[i])) {
            link_job_destroy(workers->abandoned[i]);
            workers->abandoned[i] = workers->abandoned[--workers->abandoned_count];
        }
    }
    if (workers->killed_count || workers->abandoned_count)
        timer_set(&workers->clear_up, clock_monotonic() + CLEAR_UP_PERIOD);
}

void workers_init(struct workers *workers, sd_event *loop)
{
    *workers = (struct workers){0};
    timer_init(&workers->clear_up, loop, PRIORITY_CLIENT, clear_up, workers);
}

void workers_finish(struct workers *workers)
{
    workers_stop_trial(workers, workers->trial.playback);
    clear_up(workers);
    for (int i = 0; workers->killed_count && i < LAST_WAITS; i++) {
        usleep(LAST_WAIT_MICROSECONDS);
        clear_up(workers);
    }
    timer_finish(&workers->clear_up);
    passed_trials_finish(&workers->passed);
    free(workers->killed);
    free(workers->abandoned);
}

void workers_stop_trial(struct workers *workers, const struct playback *playback)
{
    if (!playback || workers->trial.playback != playback)
        return;
    pid_t pid = trial_process_finish(&workers->trial);
    if (pid) {
        *APPEND(workers->killed, workers->killed_count) = pid;
        timer_set(&workers->clear_up, clock_monotonic() + CLEAR_UP_PERIOD);
    }
}

enum trial_result workers_try(struct workers *workers, struct playback *playback,
                              const struct trial_setting *setting, struct build_plan **plan,
                              struct error *error)
{
    struct trial_process *trial = &workers->trial;
    *plan = passed_trials_find(&workers->passed, playback, setting->renderer);
    if (*plan)
        return RESULT_PASSED;
    if (trial->playback && (trial->playback != playback ||
                            strcmp(trial->sheet->setting.renderer, setting->renderer) != 0))
        return RESULT_AWAITED; /* another screen's, which will see it through or stop it */

    enum trial_result result = trial->playback
                                   ? trial_process_poll(trial, plan, error)
                                   : trial_process_start(trial, playback, setting, error);
    if (result == RESULT_PASSED)
        passed_trials_add(&workers->passed, playback->scene, trial->sheet, *plan);
    if (result != RESULT_AWAITED)
        workers_stop_trial(workers, trial->playback);
    return result;
}

bool workers_are_timing(const struct workers *workers)
{
    return workers->trial.playback && trial_process_is_timing(&workers->trial);
}

void workers_dispose_of(struct workers *workers, struct link_job *job)
{
    link_job_abandon(job);
    *APPEND(workers->abandoned, workers->abandoned_count) = job;
    clear_up(workers);
}
