/* The QPUs' time, in steps. A step is what one instruction takes for 16 lanes: 4 clock cycles. */
#pragma once

enum pi_gpu { PI_VC4, PI_V3D, PI_GPUS };

/* Much about the hardware is unpublished, so each time is worked out for two cases. */
enum outlook { LIKELY, PESSIMISTIC, OUTLOOKS };

struct steps {
    double running;  /* one for each instruction */
    double reading;  /* waiting for the texture unit, while no other thread can run */
    double fetching; /* waiting for code */
};

/* Of a whole draw. */
struct shading {
    struct steps pixels; /* summed over the QPUs */
    double vertices;     /* likewise */
    double idle;         /* for which every QPU waits for a tile's vertices */
};

static inline double steps_in_all(struct steps steps)
{
    return steps.running + steps.reading + steps.fetching;
}
