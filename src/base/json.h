/* Writes JSON as one line of valid UTF-8, and reads members that may be missing or mistyped. */
#pragma once

#include <cJSON.h>

#include "base/names.h"

/* Does text_make_message to its strings, in place. The line ends in a newline. The caller frees it.
 */
char *json_line(cJSON *json);
/* The same, but its strings keep their newlines. */
char *json_to_store(cJSON *json);
void json_print(cJSON *json);
void json_add_text_or_null(cJSON *object, const char *key, const char *text);
void json_add_strings(cJSON *object, const char *key, const struct strings *strings);

const cJSON *json_member(const cJSON *object, const char *key);     /* or NULL */
const char *json_text(const cJSON *object, const char *key);        /* or "" */
double json_number(const cJSON *object, const char *key);           /* or NAN */
const cJSON *json_first_item(const cJSON *object, const char *key); /* of an array, or NULL */
