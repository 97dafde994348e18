/* The pictures that one scene reads: its own, and a stand-in if a sampler has nothing else. */
#pragma once

#include "render/texture.h"

/* How much of a picture the passes read. */
enum texture_use { USE_NOTHING, USE_SIZE, USE_PIXELS };

struct texture_set {
    struct texture_cache *cache;
    const struct scene *scene;
    struct texture *items[TEXTURE_LIMIT + 1]; /* in the scene's order, then perhaps that */
    enum texture_use uses[TEXTURE_LIMIT + 1];
    int count, measured, loaded;
};

/* The scene must outlive the set. The values choose its landscapes. */
void texture_set_init(struct texture_set *set, struct texture_cache *cache,
                      const struct scene *scene, const struct value *values);
void texture_set_finish(struct texture_set *set);

/* Adds it, the first time that it is asked for. */
struct texture *texture_set_stand_in(struct texture_set *set);
/* Call it for all uses before measuring. Only pictures whose pixels are used are loaded, and only
 * they count as memory. */
void texture_set_use(struct texture_set *set, const struct texture *texture, enum texture_use use);
/* Reads the header of one more picture, in a set that is not yet measured. The item becomes NULL
 * if nothing of it is used. */
bool texture_set_measure_next(struct texture_set *set, struct error *error);
/* These two are for a set that is measured. The first is what it takes once it is loaded. The
 * second adds the decoding of a picture, and compares the sum with the limit. */
double texture_set_bytes(const struct texture_set *set);
bool texture_set_fits(const struct texture_set *set, double limit, struct error *error);
/* Loads one more band of a set that is not yet loaded. */
bool texture_set_load_band(struct texture_set *set, struct error *error);

static inline bool texture_set_is_measured(const struct texture_set *set)
{
    return set->measured == set->count;
}

static inline bool texture_set_is_loaded(const struct texture_set *set)
{
    return set->loaded == set->count;
}
