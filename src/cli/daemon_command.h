/* What the command lines of `moonpane run` and moonpane-window have in common. */
#pragma once

#include "base/options.h"
#include "daemon/daemon.h"
#include "system/paths.h"

/* The settings that these are applied to are a struct daemon_options. */
bool daemon_command_set_config(void *options, const char *value, struct error *error);
bool daemon_command_set_socket(void *options, const char *value, struct error *error);
bool daemon_command_set_state_folder(void *options, const char *value, struct error *error);
bool daemon_command_add_scene_folder(void *options, const char *value, struct error *error);
bool daemon_command_set_scene(void *options, const char *value, struct error *error);

/* The first rows of a table of options. */
// clang-format off
#define DAEMON_OPTIONS \
    {"config", 0, "FILE", "instead of " CONFIG_PATH, daemon_command_set_config}, \
    {"socket", 0, "PATH", "the control socket, instead of this user's own", \
     daemon_command_set_socket}, \
    {"state-dir", 0, "DIR", "keep choices here, instead of in this user's own", \
     daemon_command_set_state_folder}, \
    {"scene-dir", 0, "DIR", "also look for scenes here; may be repeated", \
     daemon_command_add_scene_folder}, \
    {"scene", 0, "NAME", "stay on this scene instead of looping the playlist", \
     daemon_command_set_scene}
// clang-format on

/* Applies the options to these defaults, runs the daemon, and returns the exit status. `advice` is
 * for somebody who has given a word that is no option. */
int daemon_command_run(const struct usage *usage, const char *advice,
                       struct daemon_options *settings, int argc, char **argv);
