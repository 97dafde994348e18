/* How long a QPU takes over a shader, with its waits for textures and for the shader's own code. */
#pragma once

#include "listing.h"
#include "shading.h"

struct stalls {
    const struct listing *listing;
    double groups, instructions;
    double
        *entries; /* for each instruction, how often a run began there, less how often one ended */
    struct code_cache {
        int capacity;       /* in lines */
        int64_t loads;      /* since it was made */
        int64_t *loaded_at; /* for each line, `loads` just after it was last loaded, or 0 */
        double misses;
    } first, second[OUTLOOKS];
};

/* The caches start with as much of the shader as they can keep. */
void stalls_init(struct stalls *stalls, const struct listing *listing);
void stalls_finish(struct stalls *stalls);

/* A group runs the instructions from `from` up to `to`. Its last run ends with the listing. */
void stalls_run(struct stalls *stalls, int from, int to);
/* The mean for a group, if this share of its texture reads has to go to memory. */
struct steps stalls_mean(const struct stalls *stalls, enum outlook outlook, double memory_share);
