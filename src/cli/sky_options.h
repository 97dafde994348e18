/* The options that say which sky is meant, for the subcommands that take them. */
#pragma once

#include "base/options.h"
#include "calendar/place.h"

/* It must be the first member of the settings that options_parse is given. */
struct sky_options {
    const char *config_path, *date_text;
    /* These are ready after sky_options_conclude. */
    struct place place; /* the one given, or else the one that the daemon would use */
    double date;
};

bool sky_options_set_date(void *options, const char *value, struct error *error);
bool sky_options_set_location(void *options, const char *value, struct error *error);
bool sky_options_set_config(void *options, const char *value, struct error *error);

/* Settles the place, puts its time zone in use, and reads the date in that zone. Returns
 * OPTIONS_GO_ON, or an exit status once it has printed why. */
int sky_options_conclude(struct sky_options *options, const struct usage *usage);
