/* What VC4 lacks and llvmpipe has: memory and registers. */
#pragma once

#include "base/util.h"

/* Buffers and textures share one pool, as they share a Pi's CMA. 0 is no limit. */
void gpu_set_memory(int bytes);
/* For a picture of four bytes a pixel. */
bool gpu_allocate(struct size size);
void gpu_free(struct size size);
