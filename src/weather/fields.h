/* Splits a report of the weather into its keys and values, whether it is words or JSON. Pure. */
#pragma once

#include "base/error.h"

struct weather_field {
    char *key, *value; /* as they were written; an object's value is empty */
    char *parent;      /* the key of the JSON object that holds it, or NULL */
};

struct weather_fields {
    struct weather_field *items;
    int count;
    bool is_typed; /* by a person, in words; a station sends JSON or a form's a=1&b=2 */
};

/* The fields must be finished whether or not this succeeds. */
bool weather_fields_split(struct weather_fields *fields, const char *text, struct error *error);
void weather_fields_finish(struct weather_fields *fields);
