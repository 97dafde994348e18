#include "output/governor.h"

static const double SCALES[SCALE_LEVELS] = {1, 0.85, 0.7, 0.5, 0.35, 0.25};
static const double MISSES_TO_STEP_DOWN = 3;
static const double FORGIVEN_PER_FRAME = 0.05;
static const double FIRST_PATIENCE = 10;
static const double LONGEST_PATIENCE = 3600;
static const double PROVEN_AFTER = 600; /* longer than the wait between a scene's slow passes */

/* A Pi's firmware slows the CPU at 80 degrees and the GPU at 85. */
static const double HOT = 80;
static const double VERY_HOT = 84;
static const double COOLED = 75;

void governor_init(struct governor *governor)
{
    *governor = (struct governor){.slowdown = 1};
}

static void step_to(struct scale_control *control, int level)
{
    control->level = level;
    control->pressure = control->calm = control->held = 0;
}

/* Of this level and all the smaller sizes. */
static void forget_failures(struct scale_control *control, int level)
{
    for (int i = level; i < SCALE_LEVELS; i++)
        control->patience[i] = 0;
}

static void missed(struct scale_control *control)
{
    control->calm = 0;
    control->pressure++;
    if (control->pressure < MISSES_TO_STEP_DOWN)
        return;
    /* A size that keeps failing waits ever longer for its next try. */
    double *patience = &control->patience[control->level];
    *patience = clamp(4 * *patience, FIRST_PATIENCE, LONGEST_PATIENCE);
    step_to(control, MIN(control->level + 1, SCALE_LEVELS - 1));
}

static void on_time(struct scale_control *control, double seconds, bool may_grow)
{
    control->pressure = fmax(0, control->pressure - FORGIVEN_PER_FRAME);
    if (!may_grow)
        return;
    control->calm += seconds;
    control->held += seconds;
    if (control->held >= PROVEN_AFTER)
        forget_failures(control, control->level);
    int larger = control->level - 1;
    if (larger >= 0 && control->calm >= fmax(FIRST_PATIENCE, control->patience[larger]))
        step_to(control, larger);
}

void governor_frame(struct governor *governor, bool late, bool fading, double seconds)
{
    struct scale_control *control = fading ? &governor->fading : &governor->steady;
    if (late) {
        control->level = MAX(control->level, governor->steady.level);
        missed(control);
    } else {
        /* The slack that heat has bought must not be spent on more pixels. */
        on_time(control, seconds, governor->slowdown == 1);
    }
}

void governor_new_scene(struct governor *governor)
{
    forget_failures(&governor->steady, 0);
}

void governor_start_at(struct governor *governor, double scale)
{
    int level = 0;
    while (level < SCALE_LEVELS - 1 && SCALES[level] > scale)
        level++;
    step_to(&governor->fading, governor->steady.level);
    step_to(&governor->steady, level);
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
