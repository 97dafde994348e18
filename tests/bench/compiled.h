/* What the Pi's two compilers made of each shader, from the files that compile.c wrote. */
#pragma once

#include "nir.h"
#include "shader_key.h"

struct compiled_program {
    struct shader_key key;
    struct routine vertex[PI_GPUS], fragment[PI_GPUS];
    int binning_lengths[PI_GPUS]; /* of the cut-down vertex shader that sorts triangles into tiles
                                   */
    enum { LOOPS_UNTRIED, LOOPS_END, LOOPS_DO_NOT_END } loops; /* as far as replays have shown */
    struct compiled_program *next;
};

/* Reads vc4.json and v3d.json from the folder. They are kept until the process ends. */
bool compiled_load(const char *folder, struct error *error);
struct compiled_program *compiled_find(struct shader_key key, struct error *error);
