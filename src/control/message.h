/* Bytes to send. Clients that are due the same bytes share one copy. */
#pragma once

#include <cJSON.h>

#include "base/buffer.h"

struct message {
    int references;
    struct buffer bytes;
    size_t *backlog; /* counts the bytes in all messages */
    bool is_event;
};

/* Takes the bytes over. */
struct message *message_create(struct buffer *bytes, size_t *backlog);
/* One line. Takes the JSON over. */
struct message *message_from_json(cJSON *json, size_t *backlog);
void message_unref(struct message *message);
