/* forecast.json: the last good reply, and whether the server is due to be asked again. */
#pragma once

#include <cJSON.h>

#include "forecast/forecast.h"

struct cache {
    char request[17];         /* a hash of the URL, which holds the place and may hold a secret */
    cJSON *reply;             /* or NULL */
    struct forecast forecast; /* as read from the reply */
    double fetched;           /* the date of the reply */
    double refused, wait;     /* the date when the server asked for a pause, and its seconds */
};

/* An empty one, for the answers to this URL. */
void cache_init(struct cache *cache, const char *url);
/* Fails if the text is damaged. It stays empty then, and also if the text is about another URL or
 * in another release's format, since a forecast can always be fetched again. */
bool cache_decode(struct cache *cache, const char *text);
char *cache_encode(const struct cache *cache); /* the caller frees it */
void cache_finish(struct cache *cache);

bool cache_is_fresh(const struct cache *cache, double now);
bool cache_is_waiting(const struct cache *cache, double now);
