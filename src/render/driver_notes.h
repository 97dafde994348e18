/* Listens to what the GPU's driver writes on stderr.
 *
 * VC4 makes machine code at the first draw in each state. If it runs out of registers it skips that
 * draw and all later ones, with no GL error and only a note. */
#pragma once

#include <stdbool.h>

struct driver_notes {
    int file, saved_stderr;
};

void driver_notes_begin(struct driver_notes *notes);
/* Returns whether the driver has run out of registers since then. */
bool driver_notes_end(struct driver_notes *notes);
