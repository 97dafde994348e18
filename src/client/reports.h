/* What the daemon last said about itself, and reading it without trusting its shape. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

/* The replies to the requests of these names. */
struct reports {
    cJSON *status, *get, *list;
};

static inline const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

/* Empty if it is missing, or is not text. */
static inline const char *text_member(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(member(object, key));
    return text ? text : "";
}

/* NAN if it is missing, or is not a number. */
static inline double number_member(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(member(object, key));
}

/* Of the array with this key; NULL if there is none. */
static inline const cJSON *first_item(const cJSON *object, const char *key)
{
    const cJSON *array = member(object, key);
    return cJSON_IsArray(array) ? array->child : NULL;
}
