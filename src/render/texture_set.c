#include "render/texture_set.h"

#include <string.h>

#include "base/memory.h"
#include "scene/memory_limit.h"

void texture_set_init(struct texture_set *set, struct texture_cache *cache,
                      const struct scene *scene, const struct value *values)
{
    *set = (struct texture_set){.cache = cache, .scene = scene, .count = scene->texture_count};
    for (int i = 0; i < set->count; i++) {
        const struct texture_spec *spec = &scene->textures[i];
        int chooser = spec->landscape_parameter;
        const char *landscape =
            spec->takes_landscapes
                ? parameter_landscape(&scene->parameters[chooser], values[chooser].choice)
                : NULL;
        set->items[i] = texture_acquire(cache, spec, landscape);
    }
}

void texture_set_finish(struct texture_set *set)
{
    for (int i = 0; i < set->count; i++)
        texture_release(set->cache, set->items[i]);
    *set = (struct texture_set){0};
}

struct texture *texture_set_stand_in(struct texture_set *set)
{
    const struct scene *scene = set->scene;
    if (set->count == scene->texture_count) {
        AUTO_FREE char *path = xasprintf("%s/textures/%s.png", scene->folders.data,
                                         scene->is_export ? "black" : "noise");
        struct texture_spec spec = {.path = path, .sampling = NOISE_SAMPLING};
        set->items[set->count++] = texture_acquire(set->cache, &spec, NULL);
    }
    return set->items[scene->texture_count];
}

/* Of several items that are the same texture, the first stands for all. */
void texture_set_use(struct texture_set *set, const struct texture *texture, enum texture_use use)
{
    int index = 0;
    while (set->items[index] != texture)
        index++;
    set->uses[index] = MAX(set->uses[index], use);
}

/* Holding an unused picture would keep it on the GPU after the scenes that read it had gone. */
bool texture_set_measure_next(struct texture_set *set, struct error *error)
{
    int index = set->measured++;
    if (!texture_measure(set->cache, set->items[index], error))
        return false;
    if (set->uses[index] == USE_NOTHING) {
        texture_release(set->cache, set->items[index]);
        set->items[index] = NULL;
    }
    return true;
}

double texture_set_bytes(const struct texture_set *set)
{
    double bytes = 0;
    for (int i = 0; i < set->count; i++)
        bytes += set->uses[i] == USE_PIXELS ? set->items[i]->bytes : 0;
    return bytes;
}

bool texture_set_fits(const struct texture_set *set, double limit, struct error *error)
{
    double bytes = texture_set_bytes(set);
    if (!memory_fits(bytes, limit, "its pictures", "use fewer or smaller ones", error))
        return false;
    for (int i = 0; i < set->count; i++) {
        if (set->uses[i] != USE_PIXELS)
            continue;
        const struct texture *texture = set->items[i];
        AUTO_FREE char *what = xasprintf("decoding %s", basename(texture->path));
        if (!memory_fits(bytes + texture->decoding_bytes, limit, what,
                         "make it smaller, or save it as a baseline JPEG or as a PNG that is not "
                         "interlaced",
                         error))
            return false;
    }
    return true;
}

bool texture_set_load_band(struct texture_set *set, struct error *error)
{
    enum progress progress = set->uses[set->loaded] == USE_PIXELS
                                 ? texture_load(set->cache, set->items[set->loaded], error)
                                 : PROGRESS_DONE;
    set->loaded += progress == PROGRESS_DONE;
    return progress != PROGRESS_FAILED;
}
