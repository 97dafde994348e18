#include "texture_cache.h"

#include "base/memory.h"

/* An empty place holds a line that no texture has. */
static void level_init(struct cache_level *level, int size, int line_count)
{
    level->place_of = xcalloc(line_count + 1, sizeof *level->place_of);
    for (int i = 0; i <= size; i++)
        level->places[i] =
            (struct cache_place){line_count, (i + size) % (size + 1), (i + 1) % (size + 1)};
}

/* Returns whether the line was there already. */
static bool level_use(struct cache_level *level, int line)
{
    struct cache_place *places = level->places;
    int at = level->place_of[line];
    bool is_hit = at;
    if (!is_hit) {
        at = places[0].newer; /* round the ring, the oldest comes after the head */
        level->place_of[places[at].line] = 0;
        level->place_of[line] = at;
    }
    places[places[at].older].newer = places[at].newer;
    places[places[at].newer].older = places[at].older;
    places[at] = (struct cache_place){line, places[0].older, 0};
    places[places[0].older].newer = at;
    places[0].older = at;
    return is_hit;
}

void texture_caches_init(struct texture_caches *caches, int line_count)
{
    for (int i = 0; i < SLICES; i++)
        level_init(&caches->slices[i], L1_LINES, line_count);
    level_init(&caches->shared, L2_LINES, line_count);
    caches->bytes_fetched = 0;
}

void texture_caches_finish(struct texture_caches *caches)
{
    for (int i = 0; i < SLICES; i++)
        free(caches->slices[i].place_of);
    free(caches->shared.place_of);
}

void texture_caches_read(struct texture_caches *caches, int slice, int line)
{
    if (!level_use(&caches->slices[slice], line) && !level_use(&caches->shared, line))
        caches->bytes_fetched += LINE_BYTES;
}
