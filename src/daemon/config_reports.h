/* What clients are told of the settings. Nothing that is private leaves through here. */
#pragma once

#include <cJSON.h>

#include "config/layers.h"

/* A value that is in force for a while, and is not saved. */
struct config_trial {
    const struct config_setting *setting; /* NULL while there is none */
    char *value;
    double ends; /* on the monotonic clock */
};

struct config_view {
    const struct config *config;
    const struct overrides *saved;
    const struct config_trial *trial;
    const struct catalogue *catalogue;
};

/* The replies to `config get`: for one setting, and for those of a section, or with NULL all. */
cJSON *report_setting(struct config_view view, const struct config_setting *setting);
cJSON *report_settings(struct config_view view, const struct config_section *section);
cJSON *report_setting_event(const struct config_setting *setting, const struct config *config);
/* Adds `overruled` to a reply: the settings whose lines in the file have no effect. */
void report_overruled(const struct overrides *saved, cJSON *reply);
