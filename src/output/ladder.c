#include "output/ladder.h"

enum { FRAMES_THAT_PROVE = 15, MISSES_IN_A_BAD_SECOND = 2, BAD_SECONDS_TO_STEP_DOWN = 3 };

static const double MISSES_TO_STEP_DOWN = 3;
static const double FORGIVEN_PER_FRAME = 0.05;
static const double FIRST_PATIENCE = 10;
static const double LONGEST_PATIENCE = 3600;
static const double FAILURES_FORGOTTEN_AFTER = 600;

void ladder_step_to(struct ladder *ladder, int level)
{
    ladder->level = level;
    ladder->run = ladder->misses = ladder->bad_seconds = 0;
    ladder->pressure = ladder->second = ladder->late = ladder->calm = ladder->held = 0;
}

void ladder_forget_proof(struct ladder *ladder)
{
    ladder->has_proof = false;
    ladder->run = 0;
}

static void forget_failures_from(struct ladder *ladder, int level)
{
    for (int i = level; i < LADDER_LIMIT; i++)
        ladder->patience[i] = 0;
}

void ladder_forget_failures(struct ladder *ladder)
{
    forget_failures_from(ladder, 0);
}

static bool is_proven(const struct ladder *ladder)
{
    return ladder->has_proof && ladder->level >= ladder->proven;
}

/* A level that keeps failing waits ever longer for its next try. */
static void step_down(struct ladder *ladder, int levels)
{
    double *patience = &ladder->patience[ladder->level];
    *patience = clamp(4 * *patience, FIRST_PATIENCE, LONGEST_PATIENCE);
    ladder_step_to(ladder, MIN(ladder->level + 1, levels - 1));
}

/* The first second begins with a miss, so trouble that lasts under two cannot spoil three. */
static void watch(struct ladder *ladder, double seconds)
{
    ladder->second += seconds;
    if (ladder->second < 1)
        return;
    bool is_bad = ladder->misses >= MISSES_IN_A_BAD_SECOND || ladder->late > ladder->second / 2;
    ladder->bad_seconds = is_bad ? ladder->bad_seconds + 1 : 0;
    ladder->second = ladder->late = ladder->misses = 0;
}

void ladder_late(struct ladder *ladder, double seconds, int levels)
{
    ladder->run = 0;
    if (!is_proven(ladder)) {
        ladder->calm = 0;
        if (++ladder->pressure >= MISSES_TO_STEP_DOWN)
            step_down(ladder, levels);
        return;
    }
    ladder->misses++;
    ladder->late += seconds;
    watch(ladder, seconds);
    if (ladder->bad_seconds >= BAD_SECONDS_TO_STEP_DOWN) {
        ladder_forget_proof(ladder);
        step_down(ladder, levels);
    }
}

void ladder_on_time(struct ladder *ladder, double seconds, bool may_climb)
{
    ladder->pressure = fmax(0, ladder->pressure - FORGIVEN_PER_FRAME);
    if (!is_proven(ladder) && ++ladder->run >= FRAMES_THAT_PROVE) {
        ladder->has_proof = true;
        ladder->proven = ladder->level;
    }
    if (ladder->misses || ladder->bad_seconds)
        watch(ladder, seconds);
    if (!may_climb || ladder->misses || ladder->bad_seconds)
        return;
    ladder->calm += seconds;
    ladder->held += seconds;
    if (ladder->held >= FAILURES_FORGOTTEN_AFTER)
        forget_failures_from(ladder, ladder->level);
    int above = ladder->level - 1;
    if (above >= 0 && ladder->calm >= fmax(FIRST_PATIENCE, ladder->patience[above]))
        ladder_step_to(ladder, above);
}
