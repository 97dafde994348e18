#include "output/governor.h"

enum { MISSES_TO_SLOW_REDRAWS = 2, LARGEST_REDRAW_SLOWDOWN = 8 };

static const struct workload plain_levels[] = {{1, 1, 1},   {0.85, 1, 1}, {0.7, 1, 1},
                                               {0.5, 1, 1}, {0.35, 1, 1}, {0.25, 1, 1}};

/* What is on an overlay is soft and slow, so 20 frames a second show less than a smaller size. */
static const struct workload overlay_levels[] = {{1, 1, 1},     {1, 1, 1.5},    {1, 0.7, 1.5},
                                                 {1, 0.7, 2},   {1, 0.5, 2},    {0.7, 0.5, 2},
                                                 {0.5, 0.5, 2}, {0.35, 0.5, 2}, {0.25, 0.5, 2}};

static const struct {
    const struct workload *items;
    int count;
} levels[SCENE_KINDS] = {[SCENE_PLAIN] = {plain_levels, COUNT(plain_levels)},
                         [SCENE_WITH_OVERLAY] = {overlay_levels, COUNT(overlay_levels)}};

_Static_assert(COUNT(overlay_levels) <= LADDER_LIMIT, "a ladder has room for every level");

static const double REDRAW_PATIENCE = 600; /* seconds without a miss that earn faster redraws */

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

/* Returns whether the redraw takes the blame for a late frame. */
static bool govern_redraws(struct governor *governor, struct frame_report frame)
{
    bool is_missed = frame.late && frame.redrawing;
    governor->redraw_calm = is_missed ? 0 : governor->redraw_calm + frame.seconds;
    if (governor->redraw_calm >= REDRAW_PATIENCE) {
        governor->redraw_slowdown = MAX(1, governor->redraw_slowdown / 2);
        governor->redraw_calm = governor->redraw_misses = 0;
    }
    if (!is_missed || governor->redraw_slowdown == LARGEST_REDRAW_SLOWDOWN)
        return false;
    if (++governor->redraw_misses == MISSES_TO_SLOW_REDRAWS) {
        governor->redraw_slowdown *= 2;
        governor->redraw_misses = 0;
    }
    return true;
}

/* A fade is too short to wait for lasting trouble. It also skips the levels that would change
 * nothing, because one of its scenes is below them already. */
static void fade_was_late(struct governor *governor, double seconds)
{
    enum scene_kind kind = governor->fade_kind;
    struct ladder *ladder = &governor->fading[kind];
    struct workload present = governor_workload(governor, true);
    while (ladder->level + 1 < levels[kind].count &&
           is_within(present, levels[kind].items[ladder->level + 1]))
        ladder->level++;
    ladder_forget_proof(ladder);
    ladder_late(ladder, seconds, levels[kind].count);
}

void governor_frame(struct governor *governor, struct frame_report frame)
{
    if (!frame.fading && govern_redraws(governor, frame))
        return;
    struct ladder *ladder =
        frame.fading ? &governor->fading[governor->fade_kind] : &governor->steady[governor->kind];
    if (!frame.late) /* the slack that heat has bought must not be spent on more work */
        ladder_on_time(ladder, frame.seconds, governor->heat_slowdown == 1);
    else if (frame.fading)
        fade_was_late(governor, frame.seconds);
    else
        ladder_late(ladder, frame.seconds, levels[governor->kind].count);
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

/* What was learnt with a scene that has had a trial says nothing of any other. */
void governor_new_scene(struct governor *governor, enum scene_kind kind, double fitting_scale)
{
    bool is_fitted = fitting_scale > 0;
    governor->outgoing = governor_workload(governor, false);
    governor->fade_kind = MAX(kind, governor->kind);
    if (is_fitted || governor->is_fitted[governor->kind]) {
        ladder_step_to(&governor->fading[governor->fade_kind], 0);
        governor->redraw_slowdown = 1;
    }
    struct ladder *steady = &governor->steady[kind];
    if (is_fitted || governor->is_fitted[kind])
        ladder_step_to(steady, level_within(kind, is_fitted ? fitting_scale : 1));
    ladder_forget_proof(steady);
    ladder_forget_failures(steady);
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
