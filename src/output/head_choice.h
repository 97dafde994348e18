/* Which heads should be lit, given the configuration. */
#pragma once

#include "config/display_section.h"
#include "display/backend.h"

bool head_is_enabled(const struct head *head, const struct display_configs *configs);
/* A head that may have nothing on it is lit only if no head is more likely to have a screen, or if
 * the configuration names it. */
bool head_is_wanted(const struct head *head, const struct backend *backend,
                    const struct display_configs *configs);
/* Says why none is. */
void heads_explain_none_wanted(const struct backend *backend, struct error *error);
/* Probes the backend, and lights nothing. If it has no head that is wanted, the error says why. */
bool heads_find_any_wanted(struct backend *backend, const struct display_configs *configs,
                           struct error *error);
