/* What waits to be sent to a client. */
#pragma once

#include "control/message.h"

/* A zeroed one is empty. */
struct outbox {
    struct message **messages;
    int count;
    size_t sent;         /* of the first */
    size_t length;       /* of all that is left */
    size_t event_length; /* of the events among that */
};

void outbox_add(struct outbox *outbox, struct message *message);
/* Sends what the socket takes without waiting. Returns false if nobody will ever read it. */
bool outbox_send(struct outbox *outbox, int fd);
void outbox_finish(struct outbox *outbox);
