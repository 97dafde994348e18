/* Reads the configuration for the daemon, and tells people what is wrong with it. A NULL path is
 * the machine's file. The catalogue must be up to date. */
#pragma once

#include "config/config.h"
#include "control/events.h"

/* A mistake in the file must not leave the screen black, so bad lines are skipped. It fails only if
 * a file that was named cannot be read. The configuration needs finishing even then. */
bool config_file_load(struct config *config, const char *path, const struct catalogue *catalogue,
                      struct events *events, struct error *error);
/* Overwrites the configuration, without finishing the old one. If the file has any mistake, it
 * fails and leaves it alone. */
bool config_file_reload(struct config *config, const char *path, const struct catalogue *catalogue,
                        struct events *events, struct error *error);
