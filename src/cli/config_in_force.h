/* The configuration as the daemon would have it, for the subcommands that judge it. */
#pragma once

#include "config/config.h"

/* Adds the folder of the scenes that came with `add`, from the same state folder as below. */
void config_in_force_add_scenes(struct folders *folders, const char *path,
                                const char *state_folder);
/* As config_load, with the settings that are saved in a state folder laid over it. With neither a
 * path nor a folder, those are the service's. A remark says so if they cannot be read. */
bool config_in_force_load(struct config *config, const char *path, const char *state_folder,
                          const struct catalogue *catalogue, struct strings *problems);
