/* The `card` request. Each client has at most one card, and the latest is in the screens' corner.
 */
#pragma once

#include "output/screens.h"

struct client_card {
    client_id client;
    struct card card;
};

/* Set `screens` and `server` in a zeroed one. */
struct card_handler {
    struct screens *screens;
    struct server *server;
    struct client_card *cards; /* the latest last */
    int count;
    struct card shown;
};

void card_handler_finish(struct card_handler *handler);

bool card_handler_request(struct card_handler *handler, const struct request *request,
                          struct error *error);
