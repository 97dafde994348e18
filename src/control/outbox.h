/* What waits to be sent to a client. Clients that are due the same bytes share one copy. */
#pragma once

#include <cJSON.h>

#include "base/buffer.h"

struct parcel {
    int references;
    struct buffer bytes;
    size_t *tally; /* of the bytes in all parcels */
    bool is_event;
};

/* Takes the bytes over. */
struct parcel *parcel_create(struct buffer *bytes, size_t *tally);
/* One line. Takes the JSON over. */
struct parcel *parcel_of_json(cJSON *json, size_t *tally);
void parcel_unref(struct parcel *parcel);

/* A zeroed one is empty. */
struct outbox {
    struct parcel **parcels;
    int count;
    size_t sent;         /* of the first */
    size_t length;       /* of all that is left */
    size_t event_length; /* of the events among that */
};

void outbox_add(struct outbox *outbox, struct parcel *parcel);
/* Sends what the socket takes without waiting. Returns false if nobody will ever read it. */
bool outbox_send(struct outbox *outbox, int fd);
void outbox_finish(struct outbox *outbox);
