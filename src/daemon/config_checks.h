/* Whether a new value of a setting would work on this machine, with its screens and its fonts. */
#pragma once

#include "config/setting.h"
#include "display/backend.h"

/* `draft` has the setting's section, with the new value. On success, `message` is "", or a warning
 * that the value will not reach every screen. */
bool config_check_draft(const struct config_setting *setting, const struct config *draft,
                        struct backend *backend, struct error *message);
