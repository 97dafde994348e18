/* All that a screen needs in order to load a scene without experimenting: the text that each pass
 * compiles from, and what a trial has measured. */
#pragma once

#include "base/packer.h"
#include "render/program.h"
#include "scene/playback.h"

struct pass_plan {
    struct program_text text;
    double seconds_per_pixel;
};

struct build_plan {
    int references;
    bool is_flat; /* every frame that the trial drew was one flat colour */
    int pass_count;
    struct pass_plan passes[PASS_LIMIT];
};

struct build_plan *build_plan_create(void);
/* For a scene that needs no trial, and compiles at the first attempt. NULL if a file is missing. */
struct build_plan *build_plan_for_built_in(const struct scene *scene, const struct value *values,
                                           struct language language);
struct build_plan *build_plan_ref(struct build_plan *plan);
void build_plan_unref(struct build_plan *plan); /* accepts NULL */

void build_plan_pack(struct packer *packer, struct build_plan *plan);
/* Of its texts. */
size_t build_plan_bytes(const struct build_plan *plan);
