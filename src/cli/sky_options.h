/* The options that say which sky is meant, for the subcommands that take them. */
#pragma once

#include "calendar/place.h"

/* It must be the first member of the settings that options_parse is given. */
struct sky_options {
    const char *config_path;
    bool has_date, has_location;
    double date;
    struct location location;
};

bool sky_options_set_date(void *options, const char *value, struct error *error);
bool sky_options_set_location(void *options, const char *value, struct error *error);
bool sky_options_set_config(void *options, const char *value, struct error *error);

double sky_options_date(const struct sky_options *options);
/* The place given, or else the one that the daemon would use. */
bool sky_options_place(const struct sky_options *options, struct place *place, struct error *error);
