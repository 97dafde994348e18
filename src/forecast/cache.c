#include "forecast/cache.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "base/json.h"
#include "forecast/open_meteo.h"
#include "forecast/response.h"

enum { FORMAT = 1 };
/* A little under an hour, so that it is the timer's sixth run that fetches, and not its seventh. */
enum { FRESH_SECONDS = 55 * 60 };

void cache_init(struct cache *cache, const char *url)
{
    *cache = (struct cache){0};
    snprintf(cache->request, sizeof cache->request, "%016" PRIx64,
             hash_bytes(HASH_START, url, strlen(url)));
}

static bool read_json(struct cache *cache, cJSON *json)
{
    if (json_number(json, "format") != FORMAT)
        return json_number(json, "format") > FORMAT;
    const char *request = cJSON_GetStringValue(json_member(json, "request"));
    if (!request || strcmp(request, cache->request) != 0)
        return request != NULL;

    double fetched = json_number(json, "fetched");
    double refused = json_number(json, "refused");
    double wait = json_number(json, "wait");
    if (!isfinite(fetched) || !isfinite(refused) || !(wait >= 0 && wait <= LONGEST_WAIT_SECONDS))
        return false;
    const cJSON *reply = json_member(json, "reply");
    if (reply && !open_meteo_read(&cache->forecast, reply, &(struct error){0}))
        return false;
    cache->reply = cJSON_DetachItemFromObjectCaseSensitive(json, "reply");
    cache->fetched = fetched;
    cache->refused = refused;
    cache->wait = wait;
    return true;
}

bool cache_decode(struct cache *cache, const char *text)
{
    cJSON *json = cJSON_Parse(text);
    bool ok = read_json(cache, json);
    cJSON_Delete(json);
    return ok;
}

char *cache_encode(const struct cache *cache)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "format", FORMAT);
    cJSON_AddStringToObject(json, "request", cache->request);
    cJSON_AddNumberToObject(json, "fetched", floor(cache->fetched));
    cJSON_AddNumberToObject(json, "refused", floor(cache->refused));
    cJSON_AddNumberToObject(json, "wait", cache->wait);
    if (cache->reply)
        cJSON_AddItemToObject(json, "reply", cJSON_Duplicate(cache->reply, true));
    char *text = json_to_store(json);
    cJSON_Delete(json);
    return text;
}

void cache_finish(struct cache *cache)
{
    cJSON_Delete(cache->reply);
}

/* A date that has yet to come was read from a wrong clock, and must not hold anything up. */
static bool is_within(double now, double since, double seconds)
{
    return now >= since && now < since + seconds;
}

bool cache_is_fresh(const struct cache *cache, double now)
{
    return is_within(now, cache->fetched, FRESH_SECONDS) && forecast_knows(&cache->forecast, now);
}

bool cache_is_waiting(const struct cache *cache, double now)
{
    return is_within(now, cache->refused, cache->wait);
}
