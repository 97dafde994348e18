#include "forecast/cache.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "base/json.h"
#include "base/memory.h"
#include "forecast/open_meteo.h"
#include "forecast/response.h"

enum { FORMAT = 2 };
/* A little under an hour, so that it is the timer's sixth run that fetches, and not its seventh. */
enum { FRESH_SECONDS = 55 * 60 };

/* Format 1 hashed its whole request, so a change in the variables would have lost the forecast. */
static const char QUERY_OF_FORMAT_1[] =
    "&hourly=cloud_cover_low,cloud_cover_mid,cloud_cover_high,wind_speed_10m,wind_direction_10m,"
    "rain,showers,snowfall,visibility,temperature_2m&timeformat=unixtime&past_hours=1"
    "&forecast_hours=72";

static uint64_t hash_request(const struct url *url, struct location square, const char *rest)
{
    AUTO_FREE char *query =
        xasprintf("latitude=%.1f&longitude=%.1f%s", square.latitude, square.longitude, rest);
    AUTO_FREE char *request = url_request(url, url->forecast, query);
    return hash_bytes(HASH_START, request, strlen(request));
}

void cache_init(struct cache *cache, const struct url *url, struct location square)
{
    *cache = (struct cache){.terrain.square = square, .point = TERRAIN_MIDDLE};
    snprintf(cache->request, sizeof cache->request, "%016" PRIx64, hash_request(url, square, ""));
    snprintf(cache->request_in_format_1, sizeof cache->request_in_format_1, "%016" PRIx64,
             hash_request(url, square, QUERY_OF_FORMAT_1));
}

static bool read_json(struct cache *cache, cJSON *json)
{
    double format = json_number(json, "format");
    if (format != 1 && format != FORMAT)
        return format > FORMAT;
    const char *request = cJSON_GetStringValue(json_member(json, "request"));
    if (!request)
        return false;
    if (strcmp(request, format == 1 ? cache->request_in_format_1 : cache->request) != 0) {
        cache->is_unsaved = true; /* so that the old place's forecast leaves the file */
        return true;
    }

    double fetched = json_number(json, "fetched");
    double refused = json_number(json, "refused");
    double wait = json_number(json, "wait");
    if (!isfinite(fetched) || !isfinite(refused) || !(wait >= 0 && wait <= LONGEST_WAIT_SECONDS))
        return false;
    const cJSON *reply = json_member(json, "reply");
    if (reply && !open_meteo_read(&cache->forecast, reply, &(struct error){0}))
        return false;
    cache->reply = cJSON_DetachItemFromObjectCaseSensitive(json, "reply");
    double point = json_number(json, "point");
    cache->point = point >= 0 && point < TERRAIN_POINTS ? (int)point : TERRAIN_MIDDLE;
    cache->terrain.has_heights =
        open_meteo_read_heights(cache->terrain.heights, TERRAIN_POINTS, json);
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
    if (cache->terrain.has_heights)
        cJSON_AddItemToObject(json, "elevation",
                              cJSON_CreateDoubleArray(cache->terrain.heights, TERRAIN_POINTS));
    cJSON_AddNumberToObject(json, "point", cache->point);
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

void cache_set_point(struct cache *cache, int point)
{
    if (point == cache->point)
        return;
    cJSON_Delete(cache->reply);
    cache->reply = NULL;
    cache->forecast = (struct forecast){0};
    cache->point = point;
    cache->is_unsaved = true;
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
