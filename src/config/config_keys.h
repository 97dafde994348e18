/* The keys of the configuration's fixed sections, and what each takes. */
#pragma once

#include "base/inifile.h"
#include "config/config.h"

struct loading {
    struct config *config;
    const struct catalogue *catalogue; /* NULL to read only [location] */
    const char *path;
    int line;
    struct settings lines; /* on which each key was last set */
    /* For the present section's entries; NULL to skip them. */
    bool (*set)(struct loading *loading, const struct ini_entry *entry, struct error *error);
    struct display_config *display;    /* that the present section sets */
    struct location location;          /* NAN until a good value is read */
    int latitude_line, longitude_line; /* 0 until the key is seen */
};

bool config_set_key(struct loading *loading, const struct ini_entry *entry, struct error *error);
