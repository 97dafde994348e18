/* Chooses among numbered levels of work, of which 0 is the most, by the frames that are late. It
 * steps down when a level cannot be kept up, and now and then tries the one above again. Pure. */
#pragma once

#include "base/util.h"

enum { LEVEL_CONTROL_LIMIT = 10 };

/* A zeroed one is at the top. */
struct level_control {
    int level;

    /* Until a level is stable, a few late frames cause a step down. */
    bool has_stable_level;
    int stable_level;     /* the highest that has been kept up */
    int run;              /* frames on time, in a row */
    double recent_misses; /* decays with each frame that is on time */

    /* After that, it takes several bad seconds in a row. */
    double second; /* how much of this one has passed; 0 while none is being counted */
    double late;   /* how much of that was in late frames */
    int misses, bad_seconds;

    double on_time_seconds; /* since the last step, or the last miss at an unstable level */
    double seconds_at_level;
    /* The seconds on time that a step up to each level needs; 0 for one that has not failed. */
    double backoff[LEVEL_CONTROL_LIMIT];
};

/* `seconds` is how long the frame took, and `levels` how many there are. */
void level_control_late(struct level_control *control, double seconds, int levels);
void level_control_on_time(struct level_control *control, double seconds, bool may_step_up);

/* At once, as if the level had been tried and had failed. */
void level_control_step_down(struct level_control *control, int levels);
void level_control_set(struct level_control *control, int level);
/* The work has changed, so no level is known to be good. */
void level_control_reset_stability(struct level_control *control);
/* Nor is any known to be bad. */
void level_control_reset_backoff(struct level_control *control);
