/* One HTTP request and its response. The response may be given at once or at any later time. */
#pragma once

#include "web/call.h"
#include "web/connections.h"
#include "web/phones.h"

LIST_HEAD(exchanges, exchange);

struct exchange {
    struct connection *connection;
    const struct daemon_link *daemon;
    const char *method, *path;
    size_t length; /* of the body, as the headers announce it */
    struct buffer body;
    bool is_upload;         /* the body is large */
    char token[TOKEN_SIZE]; /* of the paired phone that asks, or "" */
    bool is_on_hotspot;     /* which needs no pairing, since its password was on the screen */

    /* For whatever handles it. */
    bool is_handled;
    void *handler;
    struct call call;
    struct buffer unsent; /* of a stream */
    LIST_ENTRY(exchange) link;
    bool is_listed;

    unsigned status;
    struct MHD_Response *response; /* until it is queued */
};

void exchange_destroy(struct exchange *exchange);

const char *exchange_header(const struct exchange *exchange, const char *name);   /* or NULL */
const char *exchange_argument(const struct exchange *exchange, const char *name); /* or "" */

/* It stays in the list until it is given a response or is destroyed. */
void exchange_join(struct exchange *exchange, struct exchanges *list);
/* `done` gets the exchange as its context, and is not called if the browser goes first. */
void exchange_call(struct exchange *exchange, const struct strings *words,
                   void (*done)(void *exchange, struct buffer *reply));

/* Each of these takes over the response, the bytes or the JSON. */
void exchange_respond(struct exchange *exchange, unsigned status, const char *type,
                      struct MHD_Response *response);
void exchange_send(struct exchange *exchange, unsigned status, const char *type,
                   struct buffer *bytes);
void exchange_send_json(struct exchange *exchange, unsigned status, cJSON *json);
/* A reply of the daemon's, without folders, or 503 for NULL. It suits exchange_call. */
void exchange_pass_on(void *exchange, struct buffer *reply);
/* In JSON under /api, and elsewhere in plain text, which a person will see. */
void exchange_refuse(struct exchange *exchange, unsigned status, const char *format, ...)
    PRINTF(3, 4);

bool exchange_is_trusted(const struct exchange *exchange);
bool exchange_is_for_api(const struct exchange *exchange);
/* {"ok":true} */
cJSON *reply_create(void);
/* Returns the daemon's reply if it is a success. Otherwise it passes it on, and returns NULL. */
cJSON *exchange_parse_success(struct exchange *exchange, struct buffer *reply);
