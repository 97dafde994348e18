#include "output/level_control.h"

enum { FRAMES_TO_BE_STABLE = 15, MISSES_IN_A_BAD_SECOND = 2, BAD_SECONDS_TO_STEP_DOWN = 3 };

static const double MISSES_TO_STEP_DOWN = 3;
static const double MISS_DECAY_PER_FRAME = 0.05;
static const double FIRST_BACKOFF = 10;
static const double LONGEST_BACKOFF = 3600;
static const double BACKOFF_RESET_SECONDS = 600;

void level_control_set(struct level_control *control, int level)
{
    control->level = level;
    control->run = control->misses = control->bad_seconds = 0;
    control->recent_misses = control->second = control->late = control->on_time_seconds =
        control->seconds_at_level = 0;
}

void level_control_reset_stability(struct level_control *control)
{
    control->has_stable_level = false;
    control->run = 0;
}

static void reset_backoff_from(struct level_control *control, int level)
{
    for (int i = level; i < LEVEL_CONTROL_LIMIT; i++)
        control->backoff[i] = 0;
}

void level_control_reset_backoff(struct level_control *control)
{
    reset_backoff_from(control, 0);
}

static bool is_stable(const struct level_control *control)
{
    return control->has_stable_level && control->level >= control->stable_level;
}

/* A level that keeps failing waits ever longer for its next try. */
void level_control_step_down(struct level_control *control, int levels)
{
    double *backoff = &control->backoff[control->level];
    *backoff = clamp(4 * *backoff, FIRST_BACKOFF, LONGEST_BACKOFF);
    level_control_set(control, MIN(control->level + 1, levels - 1));
}

/* The first second begins with a miss, so less than two seconds of misses cannot make three bad
 * seconds. */
static void count_second(struct level_control *control, double seconds)
{
    control->second += seconds;
    if (control->second < 1)
        return;
    bool is_bad = control->misses >= MISSES_IN_A_BAD_SECOND || control->late > control->second / 2;
    control->bad_seconds = is_bad ? control->bad_seconds + 1 : 0;
    control->second = control->late = control->misses = 0;
}

void level_control_late(struct level_control *control, double seconds, int levels)
{
    control->run = 0;
    if (!is_stable(control)) {
        control->on_time_seconds = 0;
        if (++control->recent_misses >= MISSES_TO_STEP_DOWN)
            level_control_step_down(control, levels);
        return;
    }
    control->misses++;
    control->late += seconds;
    count_second(control, seconds);
    if (control->bad_seconds >= BAD_SECONDS_TO_STEP_DOWN) {
        level_control_reset_stability(control);
        level_control_step_down(control, levels);
    }
}

void level_control_on_time(struct level_control *control, double seconds, bool may_step_up)
{
    control->recent_misses = fmax(0, control->recent_misses - MISS_DECAY_PER_FRAME);
    if (!is_stable(control) && ++control->run >= FRAMES_TO_BE_STABLE) {
        control->has_stable_level = true;
        control->stable_level = control->level;
    }
    if (control->misses || control->bad_seconds)
        count_second(control, seconds);
    if (!may_step_up || control->misses || control->bad_seconds)
        return;
    control->on_time_seconds += seconds;
    control->seconds_at_level += seconds;
    if (control->seconds_at_level >= BACKOFF_RESET_SECONDS)
        reset_backoff_from(control, control->level);
    int above = control->level - 1;
    if (above >= 0 && control->on_time_seconds >= fmax(FIRST_BACKOFF, control->backoff[above]))
        level_control_set(control, above);
}
