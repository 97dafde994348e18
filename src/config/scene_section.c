#include "config/scene_section.h"

#include "base/inivalue.h"
#include "base/memory.h"

static bool open_scene(void **target, const struct config_line *heading, struct error *error)
{
    if (*heading->entry->label) {
        *heading->names_missing_scene =
            !catalogue_was_removed(heading->catalogue, heading->entry->label) &&
            !catalogue_find(heading->catalogue, heading->entry->label, error);
        return !*heading->names_missing_scene;
    }
    *target = NULL;
    return fail(error, "[scene] needs the scene's name, as in [scene clouds]");
}

/* A scene that is missing or broken for now cannot judge its settings, and keeps them. */
static bool set_parameter(void *target, const struct config_line *line, struct error *error)
{
    const struct ini_entry *entry = line->entry;
    const struct catalogue_entry *found = catalogue_entry_named(line->catalogue, entry->label);
    struct value values[PARAMETER_LIMIT];
    if (found && found->scene &&
        !scene_set_value(found->scene, values, entry->key, entry->value, error))
        return false;
    settings_put(target, entry->label, entry->key, entry->value);
    return true;
}

static void print(const void *part, FILE *out)
{
    const struct settings *settings = part;
    for (int i = 0; i < settings->count; i++) {
        const struct setting *setting = &settings->items[i];
        AUTO_FREE char *scene = inivalue_write(setting->scene, false);
        AUTO_FREE char *value = inivalue_write(setting->value, false);
        if (i == 0 || !name_equal(setting->scene, setting[-1].scene))
            fprintf(out, "[scene %s]\n", scene);
        fprintf(out, "%s = %s\n", setting->key, value);
    }
}

static void finish(void *part)
{
    settings_finish(part);
}

const struct config_section scene_section = {
    .name = "scene",
    .set_any = set_parameter,
    .open = open_scene,
    .print = print,
    .finish = finish,
};
