#include "config/layers.h"

#include <string.h>

#include "base/memory.h"
#include "config/reader.h"
#include "system/paths.h"

/* NULL if the file has no good line for it. */
static char *file_value(const struct config_setting *setting, const struct config *file)
{
    return config_setting_is_given(setting, file) ? config_setting_value(setting, file) : NULL;
}

static bool means_the_same(const struct config_setting *setting, const char *a, const char *b)
{
    if (!a || !b)
        return a == b;
    return setting->key->type == CONFIG_SCENES ? name_equal(a, b) : !strcmp(a, b);
}

/* In a file with mistakes, a key that seems to be gone may only be mistyped. */
static void end_edited(struct overrides *overrides, const struct config_section *only,
                       const struct config *file, bool has_mistakes)
{
    for (int i = overrides->count - 1; i >= 0; i--) {
        struct override *override = &overrides->items[i];
        struct error unknown;
        const struct config_setting *setting = config_setting_find(override->key, &unknown);
        if (!setting || (only && setting->section != only))
            continue;
        AUTO_FREE char *present = file_value(setting, file);
        if (has_mistakes && (!present || !*present))
            continue;
        if (!override->knows_file)
            replace_string(&override->configured, present);
        override->knows_file = true;
        if (!means_the_same(setting, override->configured, present))
            overrides_remove(overrides, setting->name);
    }
}

/* With a NULL section, all are applied. One from a later version is kept for that. */
static void apply(struct config *config, const struct config_section *section,
                  const struct catalogue *catalogue, const struct overrides *overrides,
                  struct strings *problems)
{
    for (int i = 0; i < overrides->count; i++) {
        struct error error;
        const struct override *override = &overrides->items[i];
        const struct config_setting *setting = config_setting_find(override->key, &error);
        if (!setting || (section && setting->section != section) ||
            config_setting_set(setting, config, override->value, catalogue, &error))
            continue;
        AUTO_FREE char *problem =
            xasprintf("the saved %s: %s; set it again, or run 'moonpanectl config reset %s'",
                      setting->name, error.text, setting->name);
        strings_add(problems, problem);
        config->minor_problems++;
    }
}

static void add_remarks(struct config *config, const char *path, const struct overrides *overrides)
{
    location_config_remark(&config->location, path, &config->remarks);
    if (weather_config_lacks_place(&config->weather, &config->location.place))
        strings_add(&config->remarks, WEATHER_NEEDS_PLACE);
    for (int i = 0; i < overrides->count; i++) {
        const struct override *override = &overrides->items[i];
        AUTO_FREE char *remark =
            xasprintf("%s: its %s is overruled by the saved value '%.80s'; to use the file's, "
                      "change it there or run 'moonpanectl config reset %s'",
                      path, override->key, override->value, override->key);
        if (override_overrules_file(override))
            strings_add(&config->remarks, remark);
    }
}

void config_build(struct config *config, const char *text, const char *path,
                  const struct catalogue *catalogue, const struct config_section *only,
                  struct overrides *overrides, struct strings *problems)
{
    int earlier = problems->count;
    config_parse(config, text, path, catalogue, only, problems);
    if (text)
        end_edited(overrides, only, config, problems->count - earlier > config->minor_problems);
    apply(config, only, catalogue, overrides, problems);
    add_remarks(config, path ? path : CONFIG_PATH, overrides);
}

bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 const struct config_section *only, struct overrides saved,
                 struct strings *problems)
{
    AUTO_FREE char *text = config_read_text(path, problems);
    config_build(config, text, path, catalogue, only, &saved, problems);
    overrides_finish(&saved);
    return text;
}

void config_build_section(struct config *config, const struct config_section *section,
                          const char *text, const struct catalogue *catalogue,
                          const struct overrides *overrides)
{
    struct strings reported = {0}; /* when the whole file was loaded */
    config_parse(config, text, NULL, catalogue, section, &reported);
    apply(config, section, catalogue, overrides, &reported);
    strings_finish(&reported);
}

void config_record_override(struct overrides *overrides, const struct config_setting *setting,
                            const char *value, const char *path, const struct catalogue *catalogue)
{
    struct config file;
    struct strings problems = {0};
    bool is_read = config_load(&file, path, catalogue, setting->section, NO_OVERRIDES, &problems);
    AUTO_FREE char *configured = file_value(setting, &file);
    overrides_put(overrides,
                  &(struct override){(char *)setting->name, (char *)value, configured, is_read});
    strings_finish(&problems);
    config_finish(&file);
}

bool override_overrules_file(const struct override *override)
{
    return override->configured && strcmp(override->configured, override->value) != 0;
}
