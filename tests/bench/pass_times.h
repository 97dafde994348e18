/* What each pass of a scene was compiled to, and how long its draws take on the first board. */
#pragma once

#include <cJSON.h>

#include "boards.h"
#include "render/layer.h"

struct pass_times {
    const struct layer *layer;
    struct pass_time {
        int draws;
        double total_ms[OUTLOOKS], worst_ms[OUTLOOKS];
    } passes[PASS_LIMIT];
};

void pass_times_add(struct pass_times *times, const struct tally *frame, struct plane_sizes shown);
/* An array with an object for each pass. It changes which GL program is in use. */
cJSON *pass_times_describe(const struct pass_times *times);
