/* The request that `url` under [weather] leads to, made with libcurl's URL parser. */
#pragma once

#include "base/names.h"

struct url {
    char *request;
    char *server;           /* its host and any port, for messages */
    struct strings secrets; /* the values of parameters such as apikey */
};

/* Adds the query to a URL that the configuration has accepted, and the API's usual path if it has
 * none. The error never quotes the URL. It must be finished whether or not this succeeds. */
bool url_make(struct url *url, const char *configured, const char *query, struct error *error);
/* Puts stars over each secret that the message quotes. */
void url_mask_secrets(const struct url *url, char *message);
void url_finish(struct url *url);
