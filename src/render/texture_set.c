#include "render/texture_set.h"

#include "base/memory.h"

void texture_set_init(struct texture_set *set, struct texture_cache *cache,
                      const struct scene *scene)
{
    *set = (struct texture_set){.cache = cache, .scene = scene, .count = scene->texture_count};
    for (int i = 0; i < set->count; i++)
        set->items[i] = texture_acquire(cache, &scene->textures[i]);
}

void texture_set_finish(struct texture_set *set)
{
    for (int i = 0; i < set->count; i++)
        texture_release(set->cache, set->items[i]);
    *set = (struct texture_set){0};
}

struct texture *texture_set_noise(struct texture_set *set)
{
    const struct scene *scene = set->scene;
    if (set->count == scene->texture_count) {
        AUTO_FREE char *path = xasprintf("%s/textures/noise.png", scene->folders.data);
        struct texture_spec spec = {
            .path = path, .sampling = {FILTER_MIPMAP, .repeat = true, .upside_down = true}};
        set->items[set->count++] = texture_acquire(set->cache, &spec);
    }
    return set->items[scene->texture_count];
}

bool texture_set_load_band(struct texture_set *set, struct error *error)
{
    enum progress progress = texture_load(set->cache, set->items[set->loaded], error);
    set->loaded += progress == PROGRESS_DONE;
    return progress != PROGRESS_FAILED;
}

void texture_set_make_mipmaps(const struct texture_set *set)
{
    for (int i = 0; i < set->count; i++)
        texture_make_mipmaps(set->items[i]);
}
