#include "daemon/config_reports.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/memory.h"
#include "control/events.h"

/* Returns whether the value is withheld. */
static bool add_value(cJSON *json, const struct config_setting *setting,
                      const struct config *config)
{
    AUTO_FREE char *value = config_setting_value(setting, config);
    bool is_private = config_setting_is_private(setting, value);
    cJSON_AddStringToObject(json, "value", is_private ? "" : value);
    return is_private;
}

static const char *source_of(struct config_view view, const struct config_setting *setting)
{
    if (overrides_find(view.saved, setting->whole->name))
        return "saved";
    return config_setting_is_given(setting, view.config) ? "file" : "default";
}

static void add_limits(cJSON *json, const struct config_key *key)
{
    if (key->min < key->max) {
        cJSON_AddNumberToObject(json, "min", key->min);
        cJSON_AddNumberToObject(json, "max", key->max);
    }
    if (key->choices) {
        struct strings choices = {0};
        strings_split(&choices, key->choices, ",");
        json_add_strings(json, "choices", &choices);
        strings_finish(&choices);
    }
}

static void add_outputs_that_overrule(cJSON *json, const struct display_configs *displays,
                                      const struct config_key *key)
{
    struct strings names = {0};
    for (int i = 0; i < displays->output_count; i++)
        if (display_configs_overrule(displays, displays->outputs[i].name, key))
            strings_add(&names, displays->outputs[i].name);
    if (names.count)
        json_add_strings(json, "overruled_on", &names);
    strings_finish(&names);
}

static cJSON *describe(struct config_view view, const struct config_setting *setting)
{
    const struct config_key *key = setting->key;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "key", setting->name);
    cJSON_AddStringToObject(json, "type", config_type_name(key->type));
    cJSON_AddStringToObject(json, "help", key->help);
    if (add_value(json, setting, view.config))
        cJSON_AddTrueToObject(json, "hidden");
    cJSON_AddStringToObject(json, "default", config_key_default(key));
    cJSON_AddStringToObject(json, "source", source_of(view, setting));
    const struct override *saved = overrides_find(view.saved, setting->name);
    if (saved && saved->configured && !config_setting_is_private(setting, saved->configured))
        cJSON_AddStringToObject(json, "file_value", saved->configured);
    add_limits(json, key);
    if (key->needs_confirmation)
        cJSON_AddTrueToObject(json, "needs_confirmation");
    if (key->type == CONFIG_SCENES) {
        const char *part = config_part(view.config, setting->section);
        const struct scene_list *list = (const void *)(part + key->field);
        struct strings names = catalogue_expand(view.catalogue, &list->known);
        json_add_strings(json, "names", &names);
        strings_finish(&names);
    }
    if (setting->section == &display_section)
        add_outputs_that_overrule(json, &view.config->displays, key);
    return json;
}

static cJSON *create_reply(const struct config_trial *trial)
{
    cJSON *reply = reply_create();
    if (!trial->setting) {
        cJSON_AddNullToObject(reply, "trial");
        return reply;
    }
    cJSON *json = cJSON_AddObjectToObject(reply, "trial");
    cJSON_AddStringToObject(json, "key", trial->setting->name);
    cJSON_AddNumberToObject(json, "seconds", fmax(0, round(trial->ends - clock_monotonic())));
    return reply;
}

cJSON *report_setting(struct config_view view, const struct config_setting *setting)
{
    cJSON *reply = create_reply(view.trial);
    add_value(reply, setting, view.config);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(reply, "settings"), describe(view, setting));
    return reply;
}

cJSON *report_settings(struct config_view view, const struct config_section *section)
{
    cJSON *reply = create_reply(view.trial);
    cJSON *array = cJSON_AddArrayToObject(reply, "settings");
    int count;
    const struct config_setting *settings = config_settings(&count);
    for (int i = 0; i < count; i++)
        if (!section || settings[i].section == section)
            cJSON_AddItemToArray(array, describe(view, &settings[i]));
    return reply;
}

cJSON *report_setting_event(const struct config_setting *setting, const struct config *config)
{
    cJSON *event = event_create("config");
    cJSON_AddStringToObject(event, "key", setting->name);
    add_value(event, setting, config);
    return event;
}

void report_overruled(const struct overrides *saved, cJSON *reply)
{
    cJSON *array = cJSON_AddArrayToObject(reply, "overruled");
    for (int i = 0; i < saved->count; i++)
        if (override_overrules_file(&saved->items[i]))
            cJSON_AddItemToArray(array, cJSON_CreateString(saved->items[i].key));
}
