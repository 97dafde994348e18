#include "scene/settings.h"

#include <string.h>

#include "base/memory.h"

static bool matches(const struct setting *setting, const char *scene, const char *key)
{
    return name_is_shown_as(scene, setting->scene) && (!key || name_equal(setting->key, key));
}

static void setting_finish(struct setting *setting)
{
    free(setting->scene);
    free(setting->key);
    free(setting->value);
}

const char *settings_get(const struct settings *settings, const char *scene, const char *key)
{
    for (int i = 0; i < settings->count; i++)
        if (matches(&settings->items[i], scene, key))
            return settings->items[i].value;
    return NULL;
}

static void remove_matching(struct settings *settings, const char *scene, const char *key)
{
    int kept = 0;
    for (int i = 0; i < settings->count; i++) {
        if (matches(&settings->items[i], scene, key))
            setting_finish(&settings->items[i]);
        else
            settings->items[kept++] = settings->items[i];
    }
    settings->count = kept;
}

static void add(struct settings *settings, const char *scene, const char *key, const char *value)
{
    *APPEND(settings->items, settings->count) =
        (struct setting){xstrdup(scene), xstrdup(key), xstrdup(value)};
}

void settings_put(struct settings *settings, const char *scene, const char *key, const char *value)
{
    remove_matching(settings, scene, key);
    if (value)
        add(settings, scene, key, value);
}

static bool is_in(const struct settings *settings, const struct setting *setting)
{
    const char *value = settings_get(settings, setting->scene, setting->key);
    return value && !strcmp(value, setting->value);
}

static bool has_unmatched(const struct settings *these, const struct settings *those,
                          const char *scene)
{
    for (int i = 0; i < these->count; i++)
        if (matches(&these->items[i], scene, NULL) && !is_in(those, &these->items[i]))
            return true;
    return false;
}

bool settings_differ(const struct settings *a, const struct settings *b, const char *scene)
{
    return has_unmatched(a, b, scene) || has_unmatched(b, a, scene);
}

static void remove_unmatched(struct settings *settings, const struct settings *these,
                             const struct settings *those)
{
    for (int i = 0; i < these->count; i++)
        if (!is_in(those, &these->items[i]))
            remove_matching(settings, these->items[i].scene, these->items[i].key);
}

void settings_remove_changed(struct settings *settings, const struct settings *before,
                             const struct settings *after)
{
    remove_unmatched(settings, before, after);
    remove_unmatched(settings, after, before);
}

void settings_apply(const struct settings *settings, const struct scene *scene,
                    struct value values[PARAMETER_LIMIT])
{
    struct error ignored;
    for (int i = 0; i < settings->count; i++) {
        const struct setting *setting = &settings->items[i];
        if (matches(setting, scene->name, NULL))
            scene_set_value(scene, values, setting->key, setting->value, &ignored);
    }
}

void settings_copy(struct settings *to, const struct settings *from)
{
    settings_finish(to);
    for (int i = 0; i < from->count; i++)
        add(to, from->items[i].scene, from->items[i].key, from->items[i].value);
}

void settings_finish(struct settings *settings)
{
    for (int i = 0; i < settings->count; i++)
        setting_finish(&settings->items[i]);
    free(settings->items);
    *settings = (struct settings){0};
}
