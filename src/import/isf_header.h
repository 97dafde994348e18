/* The comment of JSON that an ISF file begins with. */
#pragma once

#include <cJSON.h>

#include "base/error.h"

/* Other tools begin a shader with JSON too, and with other names in it. */
bool isf_has_header(const char *text);
/* Returns NULL if it is damaged. `path` is for the message. */
cJSON *isf_read_header(const char *text, const char *path, struct error *error);

/* ISF's hosts take a number in quotes, and true or false, for a number. */
double isf_number(const cJSON *item, double otherwise);
const char *isf_text(const cJSON *object, const char *key); /* or "" */
