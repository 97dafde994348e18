#include "base/json.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"

/* cJSON would pass invalid UTF-8 through, and a control character that it escapes would reach the
 * terminal of whoever prints the value. */
static void make_strings_plain(cJSON *json)
{
    for (; json; json = json->next) {
        if (cJSON_IsString(json))
            text_make_plain(json->valuestring);
        if (json->string)
            text_make_plain(json->string);
        make_strings_plain(json->child);
    }
}

char *json_line(cJSON *json)
{
    make_strings_plain(json);
    AUTO_FREE char *text = cJSON_PrintUnformatted(json);
    return xasprintf("%s\n", text ? text : "{\"ok\":false,\"error\":\"out of memory\"}");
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
