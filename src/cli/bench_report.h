/* What moonpane bench prints: the machine, its times, and the model's estimates beside them. */
#pragma once

#include "base/buffer.h"
#include "cli/bench_timing.h"
#include "cli/estimates.h"

struct bench_report {
    bool as_json;
    cJSON *json;
    struct estimates estimates;
    struct buffer comparison; /* the rows of the second table */
};

/* `screen` says where the frames go. The GL context must be current. */
void bench_report_start(struct bench_report *report, bool as_json, const char *data_folder,
                        struct size size, const char *screen);
void bench_report_add(struct bench_report *report, const struct scene *scene,
                      const struct timing *timing);
void bench_report_finish(struct bench_report *report);
