/* The requests that `url` under [weather] leads to, made with libcurl's URL parser. */
#pragma once

#include "base/names.h"

struct url {
    char *forecast, *elevation; /* the addresses of those APIs, with no query */
    bool has_height;            /* the owner has added elevation= */
    char *parameters;           /* the owner's own, which go with every request */
    char *server;               /* its host and any port, for messages */
    struct strings secrets;     /* the values of parameters such as apikey */
};

/* Takes a URL that the configuration has accepted, and adds the API's usual path if it has none.
 * The error never quotes the URL. It must be finished whether or not this succeeds. */
bool url_make(struct url *url, const char *configured, struct error *error);
/* The address with this query and the owner's parameters. The caller frees it. */
char *url_request(const struct url *url, const char *address, const char *query);
/* Puts stars over each secret that the message quotes. */
void url_mask_secrets(const struct url *url, char *message);
void url_finish(struct url *url);
