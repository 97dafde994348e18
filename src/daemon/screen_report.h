/* The part of `status` that is about the screens. */
#pragma once

#include "daemon/screen.h"

void screen_report(const struct screen *screen, cJSON *reply);
