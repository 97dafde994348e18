/* JSON as one line of valid UTF-8. */
#pragma once

#include <cJSON.h>

/* Ends in a newline. The caller frees it. */
char *json_line(const cJSON *json);
void json_print(const cJSON *json);
void json_add_text_or_null(cJSON *object, const char *key, const char *text);
