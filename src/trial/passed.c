#include "trial/passed.h"

#include <string.h>

#include "base/memory.h"

enum { MOST_TRIALS = 16, MOST_BYTES = 2 << 20 };

struct passed_trial {
    struct scene *scene;
    struct value values[PARAMETER_LIMIT]; /* a number may decide how long a loop runs */
    char *renderer;
    struct build_plan *plan;
    struct passed_trial *next;
};

static bool has_values(const struct passed_trial *trial, const struct value *values)
{
    for (int i = 0; i < trial->scene->parameter_count; i++) {
        if (trial->values[i].choice != values[i].choice)
            return false;
        for (int j = 0; j < VALUE_NUMBERS; j++)
            if (trial->values[i].numbers[j] != values[i].numbers[j])
                return false;
    }
    return true;
}

static void drop(struct passed_trial **link)
{
    struct passed_trial *trial = *link;
    *link = trial->next;
    scene_unref(trial->scene);
    build_plan_unref(trial->plan);
    free(trial->renderer);
    free(trial);
}

struct build_plan *passed_trials_find(struct passed_trials *passed, const struct playback *playback,
                                      const char *renderer)
{
    for (struct passed_trial **link = &passed->first; *link; link = &(*link)->next) {
        struct passed_trial *trial = *link;
        if (trial->scene != playback->scene || !has_values(trial, playback->values) ||
            strcmp(trial->renderer, renderer) != 0)
            continue;
        *link = trial->next;
        trial->next = passed->first;
        passed->first = trial;
        return build_plan_ref(trial->plan);
    }
    return NULL;
}

/* The newest entry stays, whatever its size. A scene with no other reference can never be looked
 * up. */
static void drop_surplus(struct passed_trials *passed)
{
    int count = 1;
    size_t bytes = build_plan_bytes(passed->first->plan);
    for (struct passed_trial **link = &passed->first->next; *link;) {
        size_t own = build_plan_bytes((*link)->plan);
        if ((*link)->scene->references == 1 || count == MOST_TRIALS || bytes + own > MOST_BYTES) {
            drop(link);
        } else {
            count++;
            bytes += own;
            link = &(*link)->next;
        }
    }
}

void passed_trials_add(struct passed_trials *passed, struct scene *scene,
                       const struct trial_shared *shared, struct build_plan *plan)
{
    struct passed_trial *trial = xcalloc(1, sizeof *trial);
    *trial = (struct passed_trial){.scene = scene_ref(scene),
                                   .renderer = xstrdup(shared->screen.renderer),
                                   .plan = build_plan_ref(plan),
                                   .next = passed->first};
    memcpy(trial->values, shared->values, sizeof trial->values);
    passed->first = trial;
    drop_surplus(passed);
}

void passed_trials_finish(struct passed_trials *passed)
{
    while (passed->first)
        drop(&passed->first);
}
