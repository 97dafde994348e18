#include "config/overrides.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

/* Far more than there are keys. */
enum { OVERRIDE_LIMIT = 1000 };

const struct override *overrides_find(const struct overrides *overrides, const char *key)
{
    int index = names_index(NAMES(overrides->items, overrides->count), key);
    return index < 0 ? NULL : &overrides->items[index];
}

void overrides_put(struct overrides *overrides, const struct override *override)
{
    int index = names_index(NAMES(overrides->items, overrides->count), override->key);
    struct override *own = index >= 0 && overrides->items
                               ? &overrides->items[index]
                               : APPEND(overrides->items, overrides->count);
    replace_string(&own->key, override->key);
    replace_string(&own->value, override->value);
    replace_string(&own->configured, override->configured);
    own->knows_file = override->knows_file;
}

static void override_finish(struct override *override)
{
    free(override->key);
    free(override->value);
    free(override->configured);
}

void overrides_remove(struct overrides *overrides, const char *key)
{
    int index = names_index(NAMES(overrides->items, overrides->count), key);
    if (index < 0)
        return;
    struct override *item = &overrides->items[index];
    override_finish(item);
    memmove(item, item + 1, (--overrides->count - index) * sizeof *item);
}

struct overrides overrides_copy(const struct overrides *overrides)
{
    struct overrides copy = {0};
    for (int i = 0; i < overrides->count; i++)
        overrides_put(&copy, &overrides->items[i]);
    return copy;
}

void overrides_finish(struct overrides *overrides)
{
    for (int i = 0; i < overrides->count; i++)
        override_finish(&overrides->items[i]);
    free(overrides->items);
    *overrides = (struct overrides){0};
}

char *overrides_encode(const struct overrides *overrides)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", OVERRIDES_FORMAT);
    cJSON *array = cJSON_AddArrayToObject(root, "settings");
    for (int i = 0; i < overrides->count; i++) {
        const struct override *override = &overrides->items[i];
        cJSON *json = cJSON_CreateObject();
        cJSON_AddItemToArray(array, json);
        cJSON_AddStringToObject(json, "key", override->key);
        cJSON_AddStringToObject(json, "value", override->value);
        if (override->knows_file)
            json_add_text_or_null(json, "configured", override->configured);
    }
    char *text = json_to_store(root);
    cJSON_Delete(root);
    return text;
}

static bool decode_items(struct overrides *overrides, const cJSON *array)
{
    if (!cJSON_IsArray(array) || cJSON_GetArraySize(array) > OVERRIDE_LIMIT)
        return false;
    const cJSON *json;
    cJSON_ArrayForEach(json, array)
    {
        const cJSON *configured = json_member(json, "configured");
        struct override override = {cJSON_GetStringValue(json_member(json, "key")),
                                    cJSON_GetStringValue(json_member(json, "value")),
                                    cJSON_GetStringValue(configured), configured};
        if (!override.key || !override.value ||
            (configured && !override.configured && !cJSON_IsNull(configured)))
            return false;
        overrides_put(overrides, &override);
    }
    return true;
}

bool overrides_decode(struct overrides *overrides, const char *text, bool *is_newer)
{
    *overrides = (struct overrides){0};
    cJSON *root = cJSON_ParseWithOpts(text, NULL, true);
    double format = json_number(root, "format");
    bool ok = format == OVERRIDES_FORMAT && decode_items(overrides, json_member(root, "settings"));
    cJSON_Delete(root);
    *is_newer = format > OVERRIDES_FORMAT;
    if (!ok)
        overrides_finish(overrides);
    return ok;
}

struct overrides overrides_read(const char *folder)
{
    struct overrides overrides = {0};
    struct error ignored;
    AUTO_FREE char *path = folder ? xasprintf("%s/" OVERRIDES_FILE, folder) : NULL;
    AUTO_FREE char *text = path ? text_read_exact_file(path, TEXT_FILE_LIMIT, &ignored) : NULL;
    if (text)
        overrides_decode(&overrides, text, &(bool){false});
    return overrides;
}
