/* The reply to `places`. */
#pragma once

#include "base/json.h"

cJSON *report_places(const char *text, struct error *error); /* or NULL */
