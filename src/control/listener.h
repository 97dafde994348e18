/* The listening socket: systemd's, or one of our own. */
#pragma once

#include <sys/stat.h>

#include "base/error.h"

struct listener {
    int fd;
    char *path;       /* NULL if systemd owns it */
    struct stat made; /* so that only our own socket is ever removed */
};

/* With no path: systemd's socket, else $MOONPANE_SOCKET, else this user's private one. */
bool listener_open(struct listener *listener, const char *path, struct error *error);
void listener_close(struct listener *listener);
