/* Refuses JSON that would be too large once parsed. cJSON makes 80 bytes of each "0,". */
#pragma once

#include "base/error.h"

bool json_size_check(const char *text, struct error *error);
