/* The keys that the socket may read and set, each under the name SECTION.KEY. */
#pragma once

#include "config/config.h"

struct config_setting {
    const char *name;
    const struct config_section *section;
    const struct config_key *key;
    /* The setting under which it is saved: itself, or the one that its key is part of. */
    const struct config_setting *whole;
};

/* In the order of the sections and of their keys. */
const struct config_setting *config_settings(int *count);
/* NULL if there is no such setting, or if it is not for the socket. */
const struct config_setting *config_setting_find(const char *name, struct error *error);

/* As it is printed, even if it is private. The caller frees it. */
char *config_setting_value(const struct config_setting *setting, const struct config *config);
/* Whether the file has a line for it. */
bool config_setting_is_given(const struct config_setting *setting, const struct config *config);
bool config_setting_is_private(const struct config_setting *setting, const char *value);
/* Sets it over what the file says. After a failure, a list has those of its scenes that exist. */
bool config_setting_set(const struct config_setting *setting, struct config *config,
                        const char *value, const struct catalogue *catalogue, struct error *error);
