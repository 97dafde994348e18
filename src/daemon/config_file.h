/* Reads the configuration for the daemon, and sums up what is wrong with it. A NULL path is
 * the machine's file. The catalogue must be up to date. */
#pragma once

#include "config/layers.h"

enum config_verdict {
    CONFIG_GOOD,
    CONFIG_USABLE,   /* a scene is missing, or another program's section has a mistake */
    CONFIG_MISTAKEN, /* a setting of the daemon's own is skipped */
    CONFIG_UNREADABLE,
};

/* Its text, to be freed, or NULL. */
char *config_file_read(const char *path, struct error *error);
/* For a start and a reload alike, as config_build. A mistake must not leave the screen black, so
 * bad lines are skipped. `problems` says what is wrong, and is "" if the verdict is good. */
enum config_verdict config_file_load(struct config *config, const char *text, const char *path,
                                     const struct catalogue *catalogue, struct overrides *overrides,
                                     struct error *problems);
