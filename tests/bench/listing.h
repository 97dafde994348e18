/* What the count needs from a driver's listing of a shader's machine code. */
#pragma once

#include "base/util.h"

/* A branch that is taken runs the code up to `end`, and carries on at `target`. */
struct branch {
    int end, target;
};

struct listing {
    int length; /* in instructions */
    int threads;
    struct branch *branches;
    int branch_count;
};

/* The text has an instruction on each line, as VC4_DEBUG=qpu and V3D_DEBUG=qpu print them. */
void listing_read(struct listing *listing, const char *text);
void listing_finish(struct listing *listing);
