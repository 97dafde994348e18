#include "config/setting.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static struct config_setting *settings;
static int setting_count;

static void list_settings(void)
{
    const struct config_section *section;
    for (int i = 0; (section = config_section_at(i)); i++) {
        for (int j = 0; !section->open && j < section->key_count; j++) {
            const struct config_key *key = &section->keys[j];
            if (key->type)
                *APPEND(settings, setting_count) = (struct config_setting){
                    xasprintf("%s.%s", section->name, key->name), section, .key = key};
        }
    }
    for (int i = 0; i < setting_count; i++) {
        AUTO_FREE char *whole = config_key_whole_name(settings[i].key, settings[i].section->name);
        settings[i].whole = &settings[names_index(NAMES(settings, setting_count), whole)];
    }
}

const struct config_setting *config_settings(int *count)
{
    if (!settings)
        list_settings();
    *count = setting_count;
    return settings;
}

/* Only the name's section and key are looked at, so the message tells nothing of the file. */
static bool is_only_for_the_file(const char *name)
{
    AUTO_FREE char *heading = xasprintf("%.*s", (int)strcspn(name, "."), name);
    const char *key = name + strlen(heading) + (name[strlen(heading)] == '.');
    const struct config_section *section;
    for (int i = 0; (section = config_section_at(i)); i++)
        if (name_equal(section->name, heading))
            return section == &mqtt_section ||
                   names_index(NAMES(section->keys, section->key_count), key) >= 0;
    return false;
}

static bool begins_with_word(const char *name, const char *word)
{
    return !strncasecmp(name, word, strlen(word)) && strchr(". :", name[strlen(word)]);
}

static void explain_unknown(const char *name, struct error *error)
{
    const char *key = strchr(name, '.') ? strchr(name, '.') + 1 : name;
    int near = -1;
    for (int i = 0; near < 0 && i < setting_count; i++)
        near = name_equal(settings[i].key->name, key) ? i : -1;
    near = near < 0 ? names_nearest(NAMES(settings, setting_count), name) : near;
    if (begins_with_word(name, scene_section.name))
        error_set(error, "a scene's parameters are not settings; choose it with 'scene NAME', and "
                         "then use 'get' and 'set KEY VALUE'");
    else if (begins_with_word(name, output_section.name))
        error_set(error, "[output NAME] can be changed only in moonpane.conf; a setting such as "
                         "display.rotate is for every screen");
    else if (is_only_for_the_file(name))
        error_set(error,
                  "'%.80s' can be read and changed only in moonpane.conf, which keeps secrets, "
                  "paths and servers to itself",
                  name);
    else if (near >= 0)
        error_set(error, "unknown setting '%.80s' (did you mean '%s'?); 'config get' lists them",
                  name, settings[near].name);
    else
        error_set(error, "unknown setting '%.80s'; 'config get' lists them", name);
}

const struct config_setting *config_setting_find(const char *name, struct error *error)
{
    int count;
    const struct config_setting *all = config_settings(&count);
    int index = names_index(NAMES(all, count), name);
    if (index < 0)
        explain_unknown(name, error);
    return index < 0 ? NULL : &all[index];
}

char *config_setting_value(const struct config_setting *setting, const struct config *config)
{
    char *value = config_key_value(setting->key, config_part(config, setting->section));
    text_make_plain(value);
    return value;
}

bool config_setting_is_given(const struct config_setting *setting, const struct config *config)
{
    return strings_index(&config->given, setting->whole->name) >= 0;
}

bool config_setting_is_private(const struct config_setting *setting, const char *value)
{
    return setting->key->is_private && setting->key->is_private(value);
}

bool config_setting_set(const struct config_setting *setting, struct config *config,
                        const char *value, const struct catalogue *catalogue, struct error *error)
{
    AUTO_FREE char *plain = xstrdup(value);
    text_make_plain(plain);
    if (strcmp(plain, value) != 0)
        return fail(error, "this has a control character, or is not UTF-8; type it again");
    if (config_setting_is_private(setting, value))
        return fail(error, "give a name; a file's path can be given only in moonpane.conf");
    struct ini_entry entry = {setting->section->name, "", setting->key->name, value, value,
                              .source = value};
    struct config_line line = {&entry, value, catalogue, &(bool){false}, .is_override = true};
    void *part = config_part(config, setting->section);
    if (!config_key_set(setting->key, part, &line, error))
        return false;
    struct strings of_the_file = {0};
    if (setting->section->conclude)
        setting->section->conclude(part, "", &of_the_file);
    strings_finish(&of_the_file);
    return true;
}
