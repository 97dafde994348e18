/* One trial of a user's scene, as its parent sees it. The trial has a process of its own, so that
 * it can be stopped when it takes too much time or memory, and so that a crash is only a refusal.
 */
#pragma once

#include "render/build_plan.h"
#include "render/gpu.h"
#include "trial/sheet.h"

enum trial_result {
    RESULT_AWAITED,
    RESULT_PASSED,
    RESULT_REFUSED,
    RESULT_UNKNOWN, /* no such trial can be had here; the error says why */
};

struct trial_process {
    struct playback *playback;
    pid_t pid; /* 0 once it has been waited for */
    int file;
    struct trial_sheet *sheet;
    double began_at, time_limit, memory_limit;
};

/* The GPU's context must be current. */
struct trial_setting trial_setting_for(const struct gpu *gpu, struct size screen,
                                       const struct conditions *conditions);

/* It needs trial_process_finish, whatever the result. */
enum trial_result trial_process_start(struct trial_process *trial, struct playback *playback,
                                      const struct trial_setting *setting, struct error *error);
/* Never waits. It enforces the limits, so call it often. RESULT_PASSED comes with a plan. */
enum trial_result trial_process_poll(struct trial_process *trial, struct build_plan **plan,
                                     struct error *error);
/* Whether it has already done seconds of work. */
bool trial_process_is_prolonged(const struct trial_process *trial);
/* Whether other work on the GPU would spoil its measurement just now. */
bool trial_process_is_timing(const struct trial_process *trial);
/* Kills it, if it still runs. Returns a process that has yet to be waited for, or 0. */
pid_t trial_process_finish(struct trial_process *trial);
