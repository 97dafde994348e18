/* [schedule], whose part is a struct schedule. */
#pragma once

#include "config/section.h"
#include "schedule/schedule.h"

extern const struct config_section schedule_section;

/* What the file says of the things that `power` and `brightness` overrule. Saved state holds this
 * text, so its form must not change. The caller frees it. */
char *schedule_config_summary(const struct schedule *schedule);
/* Whether it differs in a way that ends those choices. */
bool schedule_config_is_edited(const struct schedule *old, const struct schedule *fresh);
