/* What the model of a Pi expects a built-in scene's frames to take. `make estimates` writes them.
 */
#pragma once

#include <cJSON.h>

#include "scene/scene.h"

struct estimates {
    cJSON *file;
    const cJSON *board; /* this one, or else the first; NULL if there is no file */
    bool is_this_board;
};

/* In milliseconds, for 1920x1080. The first two are the likely case. */
struct estimate {
    double mean, worst;
    double pessimistic_mean, pessimistic_worst;
};

/* `board` is this machine's name, or NULL. */
void estimates_load(struct estimates *estimates, const char *data_folder, const char *board);
void estimates_finish(struct estimates *estimates);

/* Returns whether there is one. */
bool estimates_find(const struct estimates *estimates, const struct scene *scene, bool on_planes,
                    struct estimate *estimate);
