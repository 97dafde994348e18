/* A shader as a Pi's compiler left it, in a form that can be run here, 16 lanes at a time.
 *
 * Its steps come from the compiler's last NIR, so its loops, branches and texture reads are those
 * that the Pi has. Each step that can jump is tied to its branch in the machine code, so a run
 * knows exactly how many instructions the QPU would have gone through. */
#pragma once

#include "arithmetic.h"
#include "base/error.h"
#include "stalls.h"

/* Inputs and outputs are numbered 4 x location + component. Location 0 is the position: a vertex's
 * attribute, gl_Position or gl_FragCoord. The varyings follow it. */
enum { PORTS = 4 * 33 };
/* Values are kept in numbered slots. The first is always zero, and so also stands for none. */
enum { NO_SLOT = 0, NO_BRANCH = -1 };

/* A lane is either active or waiting at a label, as it is in both drivers' machine code. */
enum action {
    STEP_COMPUTE,       /* in every lane, active or not */
    STEP_STORE,         /* in the active lanes */
    STEP_LOAD_INDEXED,  /* from the array that starts at `array`, by the index in operand 0 */
    STEP_STORE_INDEXED, /* operand 1, likewise */
    STEP_READ,          /* a texture at operands 0 and 1, into four slots; 2 is a bias or level */
    STEP_IF,            /* lanes that fail go to wait at the label; it jumps if none is left */
    STEP_LEAVE,         /* all go to wait at the label; it jumps if all 16 are there */
    STEP_JOIN,          /* the label itself */
    STEP_REPEAT,        /* a loop's end; it jumps back if any lane goes on */
    STEP_UNKNOWN,
};

struct step {
    enum action action;
    arithmetic *compute;
    int result, operands[3];
    int array, array_length, index_stride;
    int sampler;
    bool has_level; /* rather than a bias */
    int label, branch;
    char name[32]; /* NIR's */
};

struct routine_uniform {
    char name[128];
    bool is_sampler, is_integer;
    int elements; /* 0 if it is not an array */
    int columns, rows;
    int place; /* a sampler's number, or the first slot; each column takes four */
};

struct label {
    int step;
    unsigned waiting;
};

struct routine {
    struct listing listing;
    struct step *steps;
    int step_count;
    union lanes *slots;
    int slot_count;
    struct label *labels;
    int label_count;
    struct routine_uniform *uniforms;
    int uniform_count;
    int inputs[PORTS], outputs[PORTS]; /* slots */
    bool has_loops, has_reads;
};

struct reader {
    /* Does a STEP_READ. Its result is NO_SLOT if nothing that is counted depends on it. */
    void (*read)(void *context, const struct step *step, union lanes *slots);
    void *context;
};

/* Drops each step that affects no branch, texture coordinate or output. Fails if one that is left
 * is not understood. */
bool routine_prune(struct routine *routine, struct error *error);
/* Returns the number of machine instructions that it took, or -1 if it does not end. It tells
 * `stalls` which they were. */
int routine_run(struct routine *routine, struct reader reader, struct stalls *stalls);
void routine_finish(struct routine *routine);
