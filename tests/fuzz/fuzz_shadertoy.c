/* An export from Shadertoy: its tabs become sound passes, and each channel has something behind it.
 */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "loader/scene_file.h"

static void require_channels(const struct scene *scene, const struct pass_spec *pass)
{
    require(pass->fragment.text && !strchr(pass->fragment.text, '\r') && pass->alias_count <= 4);
    for (int i = 0; i < pass->alias_count; i++) {
        const char *source = pass->aliases[i].source;
        require(names_index(NAMES(scene->textures, scene->texture_count), source) >= 0 ||
                names_index(NAMES(scene->passes, scene->pass_count - 1), source) >= 0);
    }
}

/* Each shader of a collection has a word that chooses it, and no other. */
static void require_choices(const char *text)
{
    struct collection collection;
    struct error error;
    collection_read(&collection, text, &error);
    for (int i = 0; i < collection.count; i++) {
        const struct collected *item = &collection.items[i];
        require(*item->word &&
                !item->word[strspn(item->word, "abcdefghijklmnopqrstuvwxyz0123456789-")]);
        require(collection_choose(&collection, "all.json", item->word, &error) == item);
        struct scene *scene = scene_load_collected("all.json", item, fuzz_folders(), &error);
        if (scene)
            require_scene(scene);
        scene_unref(scene);
    }
    collection_finish(&collection);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    if (*text != '{' && *text != '[')
        return 0;
    require_choices(text);
    struct error error = {""};
    struct scene *scene = scene_from_text("export.json", text, fuzz_folders(), &error);
    if (!scene) {
        require(!strncmp(error.text, "export.json:", strlen("export.json:")));
        require_message(error.text);
        return 0;
    }
    require_scene(scene);
    require(!is_utf8(text) || is_utf8(scene->description));
    require(!scene->passes[scene->pass_count - 1].wants_float);
    for (int i = 0; i < scene->pass_count; i++)
        require_channels(scene, &scene->passes[i]);
    scene_unref(scene);
    return 0;
}
