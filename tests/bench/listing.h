/* What the count needs from a driver's listing of a shader's machine code. */
#pragma once

#include "base/util.h"

#define LISTING_SUMMARY "SHADER-DB-"

enum { INSTRUCTION_BYTES = 8 };

/* A branch that is taken runs the code up to `end`, and carries on at `target`. */
struct branch {
    int end, target;
};

/* An instruction that takes a result from the texture unit, and the one that asked for it. */
struct wait {
    int request, address;
};

struct listing {
    int length; /* in instructions */
    int threads, spills, fills;
    struct branch *branches;
    int branch_count;
    struct wait *waits; /* without those whose delay passes during an earlier one's */
    int wait_count;
};

/* The text has an instruction on each line, as VC4_DEBUG=qpu and V3D_DEBUG=qpu print them.
 * V3D's threads and spills are in a last line, as V3D_DEBUG=shaderdb prints it. */
void listing_read(struct listing *listing, const char *text);
void listing_finish(struct listing *listing);
int listing_length(const char *text);
