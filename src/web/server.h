/* libmicrohttpd on the event loop. It takes each request through its stages. */
#pragma once

#include "web/routes.h"

struct server {
    struct routes *routes;
    struct MHD_Daemon *http;
    sd_event_source *ready;
    struct connections connections;
    size_t upload_bytes;
};

/* Takes the listening socket over. It needs finishing even if this fails. */
bool server_start(struct server *server, struct routes *routes, int listener, struct error *error);
void server_finish(struct server *server);
