/* Keeps what a Pi's driver prints as it compiles each shader that is drawn, for compiled.h to read.
 * The linker routes the draws through here. The driver needs "nir,qpu" in VC4_DEBUG or V3D_DEBUG,
 * and "shaderdb" too in the second. */
#pragma once

#include <cJSON.h>

#include "render/compositor.h"

/* Call before it draws. It tells the recorder which programs are never blended. */
void recorder_follow(const struct compositor *compositor);

/* An object with a member for each shader_key, which has either "error", or these texts:
 * "fragment_nir", "fragment_qpu", "vertex_nir", "vertex_qpu" and "binning_qpu". */
cJSON *recorder_records(void);
