/* JSON as one line of valid UTF-8. */
#pragma once

#include <cJSON.h>

#include "base/names.h"

/* Makes its strings plain text, in place. The line ends in a newline. The caller frees it. */
char *json_line(cJSON *json);
void json_print(cJSON *json);
void json_add_text_or_null(cJSON *object, const char *key, const char *text);
void json_add_strings(cJSON *object, const char *key, const struct strings *strings);
