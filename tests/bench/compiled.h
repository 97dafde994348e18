/* What the Pi's two compilers made of each shader, from the files that compile.c wrote. */
#pragma once

#include "nir.h"
#include "shader_key.h"

struct compiled_program {
    struct shader_key key;
    struct routine fragment[PI_GPUS];
    struct routine vertex;       /* VC4's, which gives both GPUs their varyings */
    int vertex_lengths[PI_GPUS]; /* each with that of its shader for binning */
    struct compiled_program *next;
};

/* Reads vc4.json and v3d.json from the folder. They are kept until the process ends. */
bool compiled_load(const char *folder, struct error *error);
struct compiled_program *compiled_find(struct shader_key key, struct error *error);
