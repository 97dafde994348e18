#include "base/json.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"

char *json_line(const cJSON *json)
{
    AUTO_FREE char *text = cJSON_PrintUnformatted(json);
    char *line = xasprintf("%s\n", text ? text : "{\"ok\":false,\"error\":\"out of memory\"}");
    text_make_plain(line); /* cJSON passes invalid UTF-8 through */
    return line;
}

void json_print(const cJSON *json)
{
    AUTO_FREE char *line = json_line(json);
    fputs(line, stdout);
}

void json_add_text_or_null(cJSON *object, const char *key, const char *text)
{
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}
