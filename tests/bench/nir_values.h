/* Turns NIR's declarations and plain instructions, as Mesa 25.0 prints them, into steps. */
#pragma once

#include "routine.h"

struct nir_value {
    int slots[4];
    bool is_constant, is_texel;
    bool is_divergent; /* it may differ between lanes; only V3D says */
};

struct nir_values {
    struct routine *routine;
    struct nir_value *values; /* by the number after the % */
    int value_count;
    int uniforms, uniform_length, scratch, scratch_length; /* runs of slots */
    bool is_vertex_shader;
    /* V3D stores its outputs by number, and says only in their declarations which varying each is.
     * Its position is already in pixels, and is left out. */
    bool numbers_outputs;
    int output_ports[PORTS];
};

/* The text is the whole shader's. */
void nir_values_init(struct nir_values *values, struct routine *routine, const char *text);
void nir_values_finish(struct nir_values *values);
void nir_values_add_declaration(struct nir_values *values, const char *line);
void nir_values_add_instruction(struct nir_values *values, const char *line);
/* The first that the text names, with its components in the order that the text gives. */
struct nir_value nir_values_find(const struct nir_values *values, const char *text);
