/* Where things are. Every function returns a string for the caller to free. */
#pragma once

#define CONFIG_PATH "/etc/moonpane/moonpane.conf"
#define USER_SCENES_PATH "/etc/moonpane/scenes"
#define SERVICE_SOCKET_PATH "/run/moonpane/control.sock"

/* The folder with scenes/, lib/ and textures/, found from the program's own place. */
char *path_data_folder(void);
/* The private folder that holds this user's socket, and that socket. */
char *path_user_runtime_folder(void);
char *path_user_socket(void);
/* A path under /dev or /sys. $MOONPANE_SYSROOT moves both, so that tests can model a machine. */
char *path_system(const char *path);
char *path_parent(const char *path);
