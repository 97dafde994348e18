#include "base/json.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"

/* cJSON would pass invalid UTF-8 through, and a control character that it escapes would reach the
 * terminal of whoever prints the value. */
static void clean_strings(cJSON *json, void (*clean)(char *text))
{
    for (; json; json = json->next) {
        if (cJSON_IsString(json))
            clean(json->valuestring);
        if (json->string)
            clean(json->string);
        clean_strings(json->child, clean);
    }
}

static char *print(const cJSON *json)
{
    AUTO_FREE char *text = cJSON_PrintUnformatted(json);
    return xasprintf("%s\n", text ? text : "{\"ok\":false,\"error\":\"out of memory\"}");
}

char *json_line(cJSON *json)
{
    clean_strings(json, text_make_message);
    return print(json);
}

char *json_to_store(cJSON *json)
{
    clean_strings(json, text_make_plain);
    return print(json);
}

void json_print(cJSON *json)
{
    AUTO_FREE char *line = json_line(json);
    fputs(line, stdout);
}

void json_add_text_or_null(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void json_add_strings(cJSON *object, const char *key, const struct strings *strings)
{
    cJSON *array = cJSON_AddArrayToObject(object, key);
    for (int i = 0; i < strings->count; i++)
        cJSON_AddItemToArray(array, cJSON_CreateString(strings->items[i]));
}

const cJSON *json_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const char *json_text(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text ? text : "";
}

double json_number(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(json_member(object, key));
}

const cJSON *json_first_item(const cJSON *object, const char *key)
{
    const cJSON *array = json_member(object, key);
    return cJSON_IsArray(array) ? array->child : NULL;
}
