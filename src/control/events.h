/* Reports events to the journal, to `watch`, and to the last_error of `status`. */
#pragma once

#include "control/server.h"

struct events {
    struct server *server;
    char *last_error;
};

/* Makes {"event":KIND}, to add to and send. */
cJSON *event_create(const char *kind);
void events_send(struct events *events, cJSON *event);
void events_error(struct events *events, const char *text);
/* Clears last_error if it is this text. With NULL, clears it whatever it is. */
void events_forget_error(struct events *events, const char *text);
