/* Where things are. A `char *` is the caller's to free. */
#pragma once

#include <stdbool.h>

#define CONFIG_PATH "/etc/moonpane/moonpane.conf"
#define USER_SCENES_PATH "/etc/moonpane/scenes"
#define SERVICE_STATE_PATH "/var/lib/moonpane"
#define SERVICE_SOCKET_PATH "/run/moonpane/control.sock"
/* A link to that, which is there only while the service runs, and so cannot start it. */
#define RUNNING_SOCKET_PATH "/run/moonpane-running/control.sock"

char *path_program_folder(void);
/* The folder with scenes/, lib/ and textures/, found from the program's own place. */
char *path_data_folder(void);
/* The private folder that holds this user's socket, and that socket. */
char *path_user_runtime_folder(void);
char *path_user_socket(void);
const char *path_socket_from_environment(void); /* or NULL */
/* Whether it is this user's, and nobody else can write to it. */
bool path_is_private_folder(const char *path);
/* A path under /dev, /etc or /sys. $MOONPANE_SYSROOT moves it, so tests can model a machine. */
char *path_system(const char *path);
char *path_parent(const char *path);
/* The absolute path that a name means in an absolute folder, judged by their text alone. It has no
 * "." or "..", and the root's parent is the root. */
char *path_resolve(const char *folder, const char *name);
