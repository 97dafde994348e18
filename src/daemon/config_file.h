/* Reads the configuration for the daemon, and sums up what is wrong with it. A NULL path is
 * the machine's file. The catalogue must be up to date. */
#pragma once

#include "config/config.h"

enum config_verdict {
    CONFIG_GOOD,
    CONFIG_USABLE,   /* a scene is missing, or another program's section has a mistake */
    CONFIG_MISTAKEN, /* a setting of the daemon's own is skipped */
    CONFIG_UNREADABLE,
};

/* For a start and a reload alike. A mistake must not leave the screen black, so bad lines are
 * skipped. Unless the file is good, `problems` says what is wrong. The configuration needs
 * finishing whatever the verdict. */
enum config_verdict config_file_load(struct config *config, const char *path,
                                     const struct catalogue *catalogue, struct error *problems);
