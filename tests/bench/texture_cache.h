/* A model of the caches between VC4's texture units and memory.
 *
 * From Broadcom's architecture guide: the 12 QPUs are in 3 slices, each slice has a texture cache
 * (L1), and all share a level 2 cache (L2). From the vc4asm addendum: an L1 holds 4 KiB.
 * From a Raspberry Pi engineer, who was not sure, in raspberrypi/firmware #1461: L2 holds 16 KiB.
 *
 * Assumed, for want of any source: a line is one 64-byte micro-tile; any line can go anywhere; the
 * one that was used longest ago makes way; shader code and uniforms, which also pass through L2,
 * take no room there; and the caches are empty when a draw starts. */
#pragma once

#include "base/util.h"

enum { LINE_BYTES = 64, SLICES = 3, QPUS = 12 };
enum { L1_LINES = 4096 / LINE_BYTES, L2_LINES = 16384 / LINE_BYTES };

/* A ring of places in the order of their use. Place 0 is its head, and holds nothing. */
struct cache_level {
    struct cache_place {
        int line;
        uint16_t older, newer;
    } places[L2_LINES + 1];
    uint16_t *place_of; /* each line, or 0 */
};

struct texture_caches {
    struct cache_level slices[SLICES], shared;
    double bytes_fetched; /* from memory */
};

/* The lines are numbered from 0. */
void texture_caches_init(struct texture_caches *caches, int line_count);
void texture_caches_finish(struct texture_caches *caches);
void texture_caches_read(struct texture_caches *caches, int slice, int line);
