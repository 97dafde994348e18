/* GET /api/preview. Phones that ask together, or within a second, share one picture. */
#pragma once

#include "web/exchange.h"

struct previews {
    const struct daemon_link *daemon;
    /* Is given each new picture, with the daemon's line about it. */
    void (*observer)(void *context, const cJSON *reply, const struct buffer *picture);
    void *context;

    struct call call;
    struct exchanges waiting;
    struct buffer picture;
    double taken_at;
};

/* The owner sets the first three fields and zeroes the rest. */
void previews_serve(struct previews *previews, struct exchange *exchange);
/* The picture may have changed, so the next to ask gets a new one. */
void previews_forget(struct previews *previews);
void previews_finish(struct previews *previews);
