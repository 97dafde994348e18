/* Chooses among numbered levels of work, of which 0 is the most, by the frames that are late. It
 * steps down when a level cannot be kept up, and now and then tries the one above again. Pure. */
#pragma once

#include "base/util.h"

enum { LADDER_LIMIT = 10 };

/* A zeroed one is at the top. */
struct ladder {
    int level;

    /* Until a level has been kept up, a few misses condemn it. */
    bool has_proof;
    int proven;      /* the highest that has */
    int run;         /* frames on time, in a row */
    double pressure; /* misses, slowly forgotten */

    /* After that, it takes several bad seconds in a row. */
    double second; /* how much of this one has passed; 0 while none is being watched */
    double late;   /* how much of that was in late frames */
    int misses, bad_seconds;

    double calm; /* seconds on time since there was lasting trouble */
    double held; /* seconds at this level */
    /* How much calm earns a step up to each level; 0 for one that has not failed. */
    double patience[LADDER_LIMIT];
};

/* `seconds` is how long the frame took, and `levels` how many there are. */
void ladder_late(struct ladder *ladder, double seconds, int levels);
void ladder_on_time(struct ladder *ladder, double seconds, bool may_climb);

void ladder_step_to(struct ladder *ladder, int level);
/* The work has changed, so no level is known to be good. */
void ladder_forget_proof(struct ladder *ladder);
/* Nor is any known to be bad. */
void ladder_forget_failures(struct ladder *ladder);
