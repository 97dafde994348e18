/* Counts what the drawing code asks of the GPU. The linker routes its GL calls through here
 * (--wrap), and Mesa's compilers report each shader's length through KHR_debug.
 * From the first link on, stderr is taken over to read the driver's messages. */
#pragma once

#include "base/error.h"

struct tally {
    double instructions; /* times the pixels or vertices that each ran for */
    double texture_reads;
};

/* Returns what was drawn since the last call. */
struct tally tally_take(void);
double tally_gpu_bytes(void);
/* False if a shader drawn since the last call cannot run, or cannot be counted. */
bool tally_check(struct error *error);
/* Prints each draw on this descriptor, or stops with -1. */
void tally_trace(int fd);
