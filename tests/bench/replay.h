/* Plays one draw as a Pi would, to find the instructions that it runs and the texels it fetches. */
#pragma once

#include "box.h"
#include "compiled.h"
#include "sampler.h"

enum { SAMPLER_LIMIT = 16 };

/* A texture as one of a shader's stages sees it. */
struct bound_texture {
    const char *name; /* of the uniform, or NULL if the stage has no sampler of this number */
    unsigned id;
    struct sampler_state state;
};

struct draw {
    struct compiled_program *program; /* with its uniforms set */
    struct box viewport, clip;
    const float *positions; /* x and y */
    int vertex_count;
    const uint16_t *indices;
    int index_count;
    struct bound_texture vertex_textures[PI_GPUS][SAMPLER_LIMIT], textures[PI_GPUS][SAMPLER_LIMIT];
    /* Lends a level as RGBA. It is called only if a branch or a coordinate needs them. */
    const uint8_t *(*texels)(unsigned id, int level);
};

struct draw_cost {
    double pixels;
    double instructions[PI_GPUS], vertex_instructions[PI_GPUS]; /* the first includes the second */
    double reads[SAMPLER_LIMIT], bytes[SAMPLER_LIMIT];          /* by VC4's samplers */
    double groups;         /* of 16 lanes, some of which are wasted at the edges of triangles */
    double memory_share;   /* of the groups' reads, that miss VC4's caches */
    double vertex_batches; /* of up to 16, summed over the tiles */
    struct shading shading[PI_GPUS][OUTLOOKS];
};

/* Returns false if a loop does not end. */
bool replay(const struct draw *draw, struct draw_cost *cost);
