/* Making a new layer ready to be drawn, a little at a time. */
#pragma once

#include "render/build_plan.h"
#include "render/layer.h"

/* How much may be done in one call. One step is taken even if the deadline has passed. */
struct allowance {
    double deadline; /* on the monotonic clock */
    int strips;      /* for the GPU. With none, it stops once the layer is proven. */
    bool is_draft;   /* the screen is dark meanwhile, so a rough first key will do */
};

/* Builds the passes, loads the pictures, and draws each pass but the last. With a plan whose
 * programs are in the cache it compiles nothing, and tries nothing out. With NULL it does both. */
enum progress layer_prepare(struct layer *layer, const struct build_plan *plan,
                            struct allowance allowance, struct error *error);
/* Whether all that can fail is behind it. */
bool layer_is_proven(const struct layer *layer);
