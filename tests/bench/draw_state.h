/* Describes a draw by asking GL for the state that it is about to be made in. */
#pragma once

#include "replay.h"

/* The target, as far as it is inside any scissor. */
struct box draw_state_scissor(struct size target);
/* Everything but the uniforms. The mesh is one of moonpane's: pairs of floats, and 16-bit indices.
 */
bool draw_state_read(struct draw *draw, struct size target, int index_count, struct error *error);
void draw_state_read_uniforms(const struct draw *draw);
