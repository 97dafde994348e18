/* forecast.json: the square's heights, the last good reply, and whether the server is due to be
 * asked again. */
#pragma once

#include <cJSON.h>

#include "forecast/forecast.h"
#include "forecast/terrain.h"
#include "forecast/url.h"

struct cache {
    /* A hash of the URL, which may hold a secret, and of the rounded place. */
    char request[17], request_in_format_1[17];
    struct terrain terrain;
    int point;                /* of the terrain, which the reply is about */
    cJSON *reply;             /* or NULL */
    struct forecast forecast; /* as read from the reply */
    double fetched;           /* the date of the reply */
    double refused, wait;     /* the date when the server asked for a pause, and its seconds */
    bool is_unsaved;
};

/* An empty one, for the answers from this URL about this rounded place. */
void cache_init(struct cache *cache, const struct url *url, struct location square);
/* Fails if the text is damaged. It stays empty then, and also if the text is about another URL or
 * place, or in a later release's format, since a forecast can always be fetched again. */
bool cache_decode(struct cache *cache, const char *text);
char *cache_encode(const struct cache *cache); /* the caller frees it */
void cache_finish(struct cache *cache);

/* Forgets the reply if it is about another point. */
void cache_set_point(struct cache *cache, int point);

bool cache_is_fresh(const struct cache *cache, double now);
bool cache_is_waiting(const struct cache *cache, double now);
