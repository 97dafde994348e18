/* The word of a `brightness` request, such as `60`, `+10%` or `auto`. */
#pragma once

#include "base/error.h"

/* Brightnesses are from 0 to 1, and `auto` is NAN. A number with a sign is a step from the one
 * `in_use`. On failure the result is untouched. */
bool brightness_request_parse(const char *word, double in_use, double *result, struct error *error);
