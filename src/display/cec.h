/* Wakes TVs and puts them in standby, through the kernel's HDMI-CEC adapters. Nothing here blocks,
 * and between commands nothing is open. */
#pragma once

#include "base/error.h"
#include "base/timer.h"

enum { CEC_ADAPTER_LIMIT = 8 };

enum cec_command { CEC_COMMAND_WAKE, CEC_COMMAND_STANDBY };

/* The message that an adapter is to send next, or has on its way. */
enum cec_step { STEP_STANDBY, STEP_VIEW_ON, STEP_ASK_POWER, STEP_ACTIVE_SOURCE, STEP_DONE };

struct cec_adapter {
    int fd;
    enum cec_step step;
    bool is_sending;
    bool tv_is_starting; /* so it may have missed what it was told */
    double resume_at;
};

/* `fault` is NULL when a TV has answered. */
typedef void cec_outcome_handler(void *context, const char *fault);

struct cec {
    struct timer timer;
    cec_outcome_handler *on_outcome;
    void *context;

    bool is_busy, is_answered;
    enum cec_command command;
    double age, aged_at; /* how long the command has had our attention, and as of when */
    struct cec_adapter adapters[CEC_ADAPTER_LIMIT];
    int adapter_count;
    struct error fault; /* to report if no TV answers */
};

void cec_init(struct cec *cec, sd_event *loop, cec_outcome_handler *on_outcome, void *context);
void cec_finish(struct cec *cec);
/* Takes the place of any command that is under way. */
void cec_start(struct cec *cec, enum cec_command command);
void cec_stop(struct cec *cec);
bool cec_is_busy(const struct cec *cec);
