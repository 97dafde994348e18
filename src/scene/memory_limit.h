/* How much memory one scene may take. docs/scenes/writing-scenes.md gives the rule. */
#pragma once

#include "base/error.h"

enum { MEGABYTE = 1 << 20 };

/* What the limit depends on, beside the machine's memory. A zeroed one suits text. */
struct memory_setting {
    bool uses_cma;        /* the GPU takes all its memory from there, as a Pi 0 to 3's does */
    double screen_buffer; /* bytes in the GPU's deepest buffer of the screen's size, or 0 */
};

/* In bytes. */
double memory_limit(struct memory_setting setting);
/* `what` would take `bytes`. Beyond the limit, the error gives both figures and then the `fix`. */
bool memory_fits(double bytes, double limit, const char *what, const char *fix,
                 struct error *error);

/* Gives the heap's free pages back to the system, if the text that has just been worked on was long
 * enough to leave many. Its small blocks lie amid others, and glibc keeps those unless it is asked.
 */
void trim_heap_after(double text_bytes);
