#include "routine.h"

#include <string.h>

#include "base/memory.h"

enum { JUMP_LIMIT = 100000 };

static int results_of(const struct step *step)
{
    return step->action == STEP_READ || step->action == STEP_UNKNOWN ? 4 : 1;
}

static bool any_is_set(const bool *flags, int first, int count)
{
    for (int i = first; i < first + count; i++)
        if (flags[i])
            return true;
    return false;
}

static bool result_matters(const struct step *step, const bool *matters)
{
    if (step->action == STEP_STORE_INDEXED)
        return any_is_set(matters, step->array, step->array_length);
    return step->result != NO_SLOT && any_is_set(matters, step->result, results_of(step));
}

static bool step_matters(const struct step *step, const bool *matters)
{
    return (step->action >= STEP_READ && step->action <= STEP_REPEAT) ||
           result_matters(step, matters);
}

/* Returns whether it found more that matters. A loop carries values backward, so it may. */
static bool mark_sources(const struct routine *routine, bool *matters)
{
    bool found = false;
    for (int i = routine->step_count - 1; i >= 0; i--) {
        const struct step *step = &routine->steps[i];
        if (!step_matters(step, matters))
            continue;
        for (int j = 0; j < COUNT(step->operands) + step->array_length; j++) {
            int element = j - COUNT(step->operands);
            int slot = element < 0 ? step->operands[j] : step->array + element;
            found |= !matters[slot];
            matters[slot] = true;
        }
    }
    return found;
}

/* A slot fills a line of the cache, and is far slower to use if it lies across two. */
static void align_slots(struct routine *routine)
{
    size_t size = routine->slot_count * sizeof(union lanes);
    AUTO_FREE union lanes *unaligned = routine->slots;
    routine->slots = memcpy(aligned_alloc(sizeof(union lanes), size), unaligned, size);
}

bool routine_prune(struct routine *routine, struct error *error)
{
    AUTO_FREE bool *matters = xcalloc(routine->slot_count, sizeof *matters);
    for (int port = 0; port < PORTS; port++)
        matters[routine->outputs[port]] = true;
    while (mark_sources(routine, matters))
        continue;
    for (int port = 0; port < PORTS; port++)
        if (!matters[routine->inputs[port]])
            routine->inputs[port] = NO_SLOT;

    int kept = 0;
    for (int i = 0; i < routine->step_count; i++) {
        struct step step = routine->steps[i];
        if (!step_matters(&step, matters))
            continue;
        if (step.action == STEP_UNKNOWN)
            return fail(error, "the meter cannot follow the compiler's operation '%s'", step.name);
        if (step.action == STEP_READ && !result_matters(&step, matters))
            step.result = NO_SLOT;
        if (step.action == STEP_JOIN)
            routine->labels[step.label].step = kept;
        routine->steps[kept++] = step;
    }
    routine->step_count = kept;
    align_slots(routine);
    return true;
}

static union lanes *element(const struct step *step, union lanes *slots, int lane)
{
    uint32_t index = slots[step->operands[0]].u[lane] / step->index_stride;
    return &slots[step->array + MIN(index, (uint32_t)step->array_length - 1)];
}

static void store(union lanes *to, union lanes from, unsigned active)
{
#pragma GCC unroll 1 /* so that it becomes vector instructions */
    for (int lane = 0; lane < LANES; lane++)
        to->u[lane] ^= (to->u[lane] ^ from.u[lane]) & -(active >> lane & 1);
}

static void move_indexed(const struct step *step, union lanes *slots, unsigned active)
{
    for (int lane = 0; lane < LANES; lane++) {
        if (step->action == STEP_LOAD_INDEXED)
            slots[step->result].u[lane] = element(step, slots, lane)->u[lane];
        else if (active >> lane & 1)
            element(step, slots, lane)->u[lane] = slots[step->operands[1]].u[lane];
    }
}

static unsigned lanes_that_hold(const union lanes *condition)
{
    unsigned mask = 0;
    for (int lane = 0; lane < LANES; lane++)
        mask |= (unsigned)(condition->u[lane] != 0) << lane;
    return mask;
}

/* Moves lanes to or from the step's label, and returns whether the QPU may jump there. */
static bool steer(struct routine *routine, const struct step *step, unsigned *active)
{
    unsigned *waiting = &routine->labels[step->label].waiting;
    if (step->action == STEP_JOIN || step->action == STEP_REPEAT) {
        *active |= *waiting;
        *waiting = 0;
        return step->action == STEP_REPEAT && *active;
    }
    unsigned staying = lanes_that_hold(&routine->slots[step->operands[0]]);
    *waiting |= *active & ~staying;
    *active &= staying;
    return step->action == STEP_IF ? !*active : *waiting == ALL_LANES;
}

int routine_run(struct routine *routine, struct reader reader, struct stalls *stalls)
{
    union lanes *slots = routine->slots;
    unsigned active = ALL_LANES;
    int instructions = 0;
    int address = 0; /* in the machine code, where the last jump landed */
    int jumps = 0;
    for (int i = 0; i < routine->step_count; i++) {
        const struct step *step = &routine->steps[i];
        if (step->action == STEP_COMPUTE) {
            step->compute(&slots[step->result], &slots[step->operands[0]],
                          &slots[step->operands[1]], &slots[step->operands[2]]);
        } else if (step->action == STEP_READ) {
            reader.read(reader.context, step, slots);
        } else if (step->action == STEP_STORE) {
            store(&slots[step->result], slots[step->operands[0]], active);
        } else if (step->action < STEP_READ) {
            move_indexed(step, slots, active);
        } else if (steer(routine, step, &active) && step->branch != NO_BRANCH) {
            if (++jumps > JUMP_LIMIT)
                return -1;
            struct branch branch = routine->listing.branches[step->branch];
            instructions += branch.end - address;
            stalls_run(stalls, address, branch.end);
            address = branch.target;
            i = routine->labels[step->label].step - 1;
        }
    }
    stalls_run(stalls, address, routine->listing.length);
    return instructions + routine->listing.length - address;
}

void routine_finish(struct routine *routine)
{
    listing_finish(&routine->listing);
    free(routine->steps);
    free(routine->slots);
    free(routine->labels);
    free(routine->uniforms);
    *routine = (struct routine){0};
}
