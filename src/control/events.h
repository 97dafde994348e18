/* Telling people what happened: the journal, `watch`, and the last_error of `status`. */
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
/* The fault that this text reported is over. NULL forgets any. */
void events_forget_error(struct events *events, const char *text);
