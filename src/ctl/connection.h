/* moonpanectl's end of the control socket. */
#pragma once

#include <stdio.h>

#include "base/buffer.h"
#include "base/names.h"

/* With no path: $MOONPANE_SOCKET, else this user's daemon, else the service. */
FILE *connection_open(const char *path, struct error *error);
bool connection_send(FILE *connection, const struct strings *words, const struct buffer *body,
                     struct error *error);
/* Returns the next line without its newline, to be freed, or NULL. */
char *connection_read_line(FILE *connection, struct error *error);
/* For `watch`, where silence is no fault. */
void connection_wait_forever(FILE *connection);
