#include "daemon/governor.h"

static const double SCALES[] = {1, 0.85, 0.7, 0.5, 0.35, 0.25};
static const double MISSES_TO_STEP_DOWN = 3;
static const double FORGIVEN_PER_FRAME = 0.05;
static const double FIRST_PATIENCE = 10;
static const double LONGEST_PATIENCE = 3600;

/* A Pi's firmware slows the CPU at 80 degrees and the GPU at 85. */
static const double HOT = 80;
static const double VERY_HOT = 84;
static const double COOLED = 75;

void governor_init(struct governor *governor)
{
    const struct scale_control fresh = {.patience = FIRST_PATIENCE};
    *governor = (struct governor){fresh, fresh, 1};
}

static void missed(struct scale_control *control)
{
    control->calm = 0;
    control->pressure++;
    if (control->pressure < MISSES_TO_STEP_DOWN)
        return;
    /* A size that has just failed its trial waits ever longer for the next. */
    if (control->trial > 0)
        control->patience = fmin(4 * control->patience, LONGEST_PATIENCE);
    control->level = MIN(control->level + 1, COUNT(SCALES) - 1);
    control->pressure = control->trial = 0;
}

static void on_time(struct scale_control *control, double seconds)
{
    control->pressure = fmax(0, control->pressure - FORGIVEN_PER_FRAME);
    control->trial = fmax(0, control->trial - seconds);
    control->calm += seconds;
    if (control->level > 0 && control->calm >= control->patience) {
        control->level--;
        control->calm = 0;
        control->trial = FIRST_PATIENCE;
    }
}

void governor_frame(struct governor *governor, bool late, bool fading, double seconds)
{
    struct scale_control *control = fading ? &governor->fading : &governor->steady;
    if (late) {
        control->level = MAX(control->level, governor->steady.level);
        missed(control);
    } else {
        /* The slack that heat has bought must not be spent on more pixels. */
        on_time(control, governor->slowdown > 1 ? 0 : seconds);
    }
}

void governor_new_scene(struct governor *governor)
{
    governor->steady.patience = FIRST_PATIENCE;
}

void governor_temperature(struct governor *governor, double celsius)
{
    if (celsius >= VERY_HOT)
        governor->slowdown = 4;
    else if (celsius >= HOT)
        governor->slowdown = MAX(governor->slowdown, 2);
    else
        governor->slowdown = celsius < COOLED ? 1 : MIN(governor->slowdown, 2);
}

double governor_scale(const struct governor *governor, bool fading)
{
    return SCALES[MAX(governor->steady.level, fading ? governor->fading.level : 0)];
}
