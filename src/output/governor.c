#include "output/governor.h"

enum { MISSES_TO_SLOW_REDRAWS = 2, LARGEST_REDRAW_SLOWDOWN = 8 };

static const struct workload plain_levels[] = {{1, 1, 1},   {0.85, 1, 1}, {0.7, 1, 1},
                                               {0.5, 1, 1}, {0.35, 1, 1}, {0.25, 1, 1}};

/* What a scene's overlay pass draws is soft and slow, so 20 frames a second show less than a
 * smaller size. */
static const struct workload overlay_levels[] = {{1, 1, 1},     {1, 1, 1.5},    {1, 0.7, 1.5},
                                                 {1, 0.7, 2},   {1, 0.5, 2},    {0.7, 0.5, 2},
                                                 {0.5, 0.5, 2}, {0.35, 0.5, 2}, {0.25, 0.5, 2}};

static const struct {
    const struct workload *items;
    int count;
} levels[SCENE_KINDS] = {[SCENE_PLAIN] = {plain_levels, COUNT(plain_levels)},
                         [SCENE_WITH_OVERLAY] = {overlay_levels, COUNT(overlay_levels)}};

_Static_assert(COUNT(overlay_levels) <= LEVEL_CONTROL_LIMIT, "too many levels");

static const double REDRAW_BACKOFF = 600; /* seconds without a miss before redraws speed up */

/* A Pi's firmware slows the CPU at 80 degrees and the GPU at 85. */
static const double HOT = 80;
static const double VERY_HOT = 84;
static const double COOLED = 75;

void governor_init(struct governor *governor)
{
    *governor =
        (struct governor){.outgoing = plain_levels[0], .redraw_slowdown = 1, .heat_slowdown = 1};
}

static struct workload lighter_of(struct workload a, struct workload b)
{
    return (struct workload){fmin(a.scale, b.scale), fmin(a.overlay_scale, b.overlay_scale),
                             fmax(a.slowdown, b.slowdown)};
}

static bool is_within(struct workload a, struct workload b)
{
    return a.scale <= b.scale && a.overlay_scale <= b.overlay_scale && a.slowdown >= b.slowdown;
}

struct workload governor_workload(const struct governor *governor, bool fading)
{
    enum scene_kind kind = governor->kind;
    struct workload steady = levels[kind].items[governor->steady[kind].level];
    if (!fading)
        return steady;
    kind = governor->fade_kind;
    return lighter_of(lighter_of(steady, governor->outgoing),
                      levels[kind].items[governor->fading[kind].level]);
}

/* Returns whether a late frame is put down to the redraw. */
static bool govern_redraws(struct governor *governor, struct frame_report frame)
{
    bool is_missed = frame.late && frame.redrawing;
    governor->redraw_on_time_seconds =
        is_missed ? 0 : governor->redraw_on_time_seconds + frame.seconds;
    if (governor->redraw_on_time_seconds >= REDRAW_BACKOFF) {
        governor->redraw_slowdown = MAX(1, governor->redraw_slowdown / 2);
        governor->redraw_on_time_seconds = governor->redraw_misses = 0;
    }
    if (!is_missed || governor->redraw_slowdown == LARGEST_REDRAW_SLOWDOWN)
        return false;
    if (++governor->redraw_misses == MISSES_TO_SLOW_REDRAWS) {
        governor->redraw_slowdown *= 2;
        governor->redraw_misses = 0;
    }
    return true;
}

/* A fade is too short to wait for several bad seconds. It also skips the levels that would change
 * nothing, because one of its scenes is below them already. After one frame that is far too late,
 * it goes straight to the first level that draws something smaller. */
static void fade_was_late(struct governor *governor, struct frame_report frame)
{
    enum scene_kind kind = governor->fade_kind;
    struct level_control *control = &governor->fading[kind];
    struct workload present = governor_workload(governor, true);
    while (control->level + 1 < levels[kind].count &&
           is_within(present, levels[kind].items[control->level + 1]))
        control->level++;
    level_control_reset_stability(control);
    if (!frame.is_far_too_late) {
        level_control_late(control, frame.seconds, levels[kind].count);
        return;
    }
    do
        level_control_step_down(control, levels[kind].count);
    while (control->level + 1 < levels[kind].count &&
           levels[kind].items[control->level].overlay_scale >= present.overlay_scale &&
           levels[kind].items[control->level].scale >= present.scale);
}

void governor_frame(struct governor *governor, struct frame_report frame)
{
    if (!frame.fading && govern_redraws(governor, frame))
        return;
    struct level_control *control =
        frame.fading ? &governor->fading[governor->fade_kind] : &governor->steady[governor->kind];
    if (!frame.late) /* while it is hot, spare time must not be spent on more work */
        level_control_on_time(control, frame.seconds, governor->heat_slowdown == 1);
    else if (frame.fading)
        fade_was_late(governor, frame);
    else
        level_control_late(control, frame.seconds, levels[governor->kind].count);
}

static int level_within(enum scene_kind kind, double scale)
{
    int level = 0;
    for (; level < levels[kind].count - 1; level++) {
        struct workload workload = levels[kind].items[level];
        if (fmin(workload.scale, workload.overlay_scale) / sqrt(workload.slowdown) <= scale)
            break;
    }
    return level;
}

/* Levels that were found for a user's scene, which has had a trial, do not carry over to another.
 */
void governor_new_scene(struct governor *governor, enum scene_kind kind, double fitting_scale)
{
    bool is_fitted = fitting_scale > 0;
    governor->outgoing = governor_workload(governor, false);
    governor->fade_kind = MAX(kind, governor->kind);
    if (is_fitted || governor->is_fitted[governor->kind]) {
        level_control_set(&governor->fading[governor->fade_kind], 0);
        governor->redraw_slowdown = 1;
    }
    struct level_control *steady = &governor->steady[kind];
    if (is_fitted || governor->is_fitted[kind])
        level_control_set(steady, level_within(kind, is_fitted ? fitting_scale : 1));
    level_control_reset_stability(steady);
    level_control_reset_backoff(steady);
    governor->is_fitted[kind] = is_fitted;
    governor->kind = kind;
}

void governor_temperature(struct governor *governor, double celsius)
{
    if (celsius >= VERY_HOT)
        governor->heat_slowdown = 4;
    else if (celsius >= HOT)
        governor->heat_slowdown = MAX(governor->heat_slowdown, 2);
    else
        governor->heat_slowdown = celsius < COOLED ? 1 : MIN(governor->heat_slowdown, 2);
}
