/* One trial of a user's scene, as its parent sees it. The trial has a process of its own, so that
 * it can be stopped when it takes too much time or memory, and so that a crash is only a refusal.
 */
#pragma once

#include <signal.h>
#include <systemd/sd-event.h>

#include "render/build_plan.h"
#include "render/gpu.h"
#include "trial/shared.h"

enum trial_result {
    RESULT_PENDING,
    RESULT_PASSED,
    RESULT_REFUSED,
    RESULT_UNAVAILABLE, /* no trial can be run on this machine; the error says why */
};

struct trial_process {
    struct playback *playback;
    pid_t pid;
    sd_event_source *source; /* NULL once the process has ended */
    siginfo_t exit;          /* how it ended */
    int file;
    struct trial_shared *shared;
    double began_at, time_limit, memory_limit;
};

/* Call before any thread starts, because sd-event needs the signal blocked in all of them. */
void trial_block_sigchld(void);
/* The bytes of memory that a process has to itself, swapped out or not. */
double trial_memory_of(pid_t pid);

struct trial_screen trial_screen_of(const struct gpu *gpu, struct size size,
                                    const struct conditions *conditions);

/* It must not move, and it needs trial_process_finish whatever the result. */
enum trial_result trial_process_start(struct trial_process *trial, sd_event *loop,
                                      struct playback *playback, const struct trial_screen *screen,
                                      struct error *error);
/* Never waits. It enforces the limits, so call it often. RESULT_PASSED comes with a plan. */
enum trial_result trial_process_poll(struct trial_process *trial, struct build_plan **plan,
                                     struct error *error);
/* Whether it has already done seconds of work. */
bool trial_process_is_prolonged(const struct trial_process *trial);
/* Whether other work on the GPU would spoil its measurement just now. */
bool trial_process_is_timing(const struct trial_process *trial);
/* Kills it if it still runs, and leaves it for the loop to reap. */
void trial_process_finish(struct trial_process *trial);

/* A whole trial, for a caller that has no loop. It waits, and so never returns RESULT_PENDING. */
enum trial_result trial_run(struct playback *playback, const struct trial_screen *screen,
                            struct build_plan **plan, struct error *error);
