#include "mqtt/component.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { STATE_LIMIT = 255 }; /* characters */

cJSON *component_add(struct device *device, const char *platform, const char *key, const char *name)
{
    AUTO_FREE char *id = xasprintf("%s_%s", platform, key);
    AUTO_FREE char *unique_id = xasprintf("%s_%s", device->identity->id, id);
    cJSON *component = cJSON_AddObjectToObject(device->components, id);
    cJSON_AddStringToObject(component, "platform", platform);
    cJSON_AddStringToObject(component, "unique_id", unique_id);
    cJSON_AddItemToObject(component, "name", name ? cJSON_CreateString(name) : cJSON_CreateNull());
    return component;
}

void component_add_command(const struct device *device, cJSON *component, const char *topic_key,
                           const char *subject)
{
    AUTO_FREE char *topic = xasprintf("%s/%s/set", device->identity->topic, subject);
    cJSON_AddStringToObject(component, topic_key, topic);
}

static char *fit_state(const char *state)
{
    char *text = xstrdup(state);
    text_make_message(text);
    char *end = text;
    for (int count = 0; *end && count < STATE_LIMIT; count++)
        end += text_character_length(end);
    *end = '\0';
    return text;
}

void component_add_state(struct device *device, cJSON *component, const char *topic_key,
                         const char *subject, const char *state)
{
    AUTO_FREE char *topic = xasprintf("%s/%s", device->identity->topic, subject);
    AUTO_FREE char *fitted = fit_state(*state ? state : NO_STATE);
    cJSON_AddStringToObject(component, topic_key, topic);
    cJSON_AddStringToObject(device->states, topic, fitted);
}

void component_slow_state(struct device *device, const char *subject, double seconds)
{
    AUTO_FREE char *topic = xasprintf("%s/%s", device->identity->topic, subject);
    cJSON_AddNumberToObject(device->intervals, topic, seconds);
}

/* Whether it would come back from Home Assistant as a command for the same thing. */
static bool can_be_option(const char *name)
{
    AUTO_FREE char *fitted = fit_state(name);
    return *name && !strcmp(fitted, name);
}

void component_add_options(struct device *device, cJSON *select, const char *subject,
                           const struct strings *options, const char *current)
{
    cJSON *array = cJSON_AddArrayToObject(select, "options");
    const char *state = NO_STATE;
    for (int i = 0; i < options->count; i++) {
        /* A name means the same with spaces for its tabs, and with none at its ends. */
        AUTO_FREE char *copy = xstrdup(options->items[i]);
        for (char *at = copy; (at = strpbrk(at, "\t\n"));)
            *at = ' ';
        const char *name = text_trim(copy);
        if (!can_be_option(name))
            continue;
        /* A select takes "none" in any letter case for NO_STATE. A command is trimmed again. */
        AUTO_FREE char *label = xasprintf("%s%s", name, name_equal(name, NO_STATE) ? " " : "");
        cJSON *option = cJSON_CreateString(label);
        cJSON_AddItemToArray(array, option);
        if (!strcmp(options->items[i], current))
            state = cJSON_GetStringValue(option);
    }
    component_add_state(device, select, "state_topic", subject, state);
}
