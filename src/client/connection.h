/* A client's end of the control socket. Each call blocks. */
#pragma once

#include <cJSON.h>
#include <stdio.h>

#include "base/buffer.h"
#include "base/names.h"

/* With no path: $MOONPANE_SOCKET, else this user's daemon, else the service. */
FILE *connection_open(const char *path, struct error *error);
/* Puts the request's line in an empty buffer, with quotes where a word needs them. */
bool connection_write_line(struct buffer *line, const struct strings *words, struct error *error);
bool connection_send(FILE *connection, const struct strings *words, const struct buffer *body,
                     struct error *error);
bool connection_send_bytes(FILE *connection, const struct buffer *bytes, struct error *error);
/* Returns the next line as JSON, or NULL. It can print the line too. */
cJSON *connection_receive(FILE *connection, bool prints, struct error *error);
/* Sends a request that has no body, and returns its reply as connection_receive does. */
cJSON *connection_ask(FILE *connection, const struct strings *words, bool prints,
                      struct error *error);
/* A refusal's cause becomes the error. */
bool reply_is_ok(const cJSON *reply, struct error *error);
/* Sends a line, and returns its reply, or NULL if there is none or it is a refusal. */
cJSON *connection_request(FILE *connection, const char *line, struct error *error);
/* Of the socket that it reached. The caller frees it. */
char *connection_path(FILE *connection);
/* For `watch`, where silence is no fault. */
void connection_wait_forever(FILE *connection);
