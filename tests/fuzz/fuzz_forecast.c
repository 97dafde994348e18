/* What moonpane-weather reads: a server's answer, forecast.json, and `url`. Each input is tried as
 * all three. What is accepted gives requests that the daemon takes, and survives being stored. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "config/weather_section.h"
#include "forecast/cache.h"
#include "forecast/open_meteo.h"
#include "forecast/response.h"
#include "weather/report.h"

/* So that an input does not have to guess a hash. */
static const struct cache EMPTY = {.request = "0", .request_in_format_1 = "1"};

static void require_requests(const struct forecast *forecast)
{
    require(forecast->hour_count >= 2 && forecast->hour_count <= FORECAST_HOUR_LIMIT);
    for (int step = -1; step <= 3 * forecast->hour_count; step++) {
        double date = forecast->start + step * HOUR_SECONDS / 3.0;
        struct weather weather = forecast_at(forecast, date);
        require(forecast_covers(forecast, date) || weather_is_empty(&weather));
        AUTO_FREE char *words = weather_format(&weather);
        struct weather read;
        require(weather_parse(&read, words, &(struct error){0}) && read.is_forecast);
        require(!memcmp(read.has, weather.has, sizeof read.has));
    }
}

static void require_storable(const struct cache *cache)
{
    AUTO_FREE char *saved = cache_encode(cache);
    require(is_utf8(saved));
    struct cache again = EMPTY;
    require(cache_decode(&again, saved));
    require(again.forecast.hour_count == cache->forecast.hour_count);
    for (int hour = 0; hour < again.forecast.hour_count; hour++)
        for (int i = 0; i < WEATHER_COUNT; i++)
            require(!isnan(again.forecast.hours[hour][i]) ==
                    !isnan(cache->forecast.hours[hour][i]));
    cache_finish(&again);
}

/* So that an input does not have to guess the date. */
static double present_of(const char *text)
{
    cJSON *json = open_meteo_parse(text);
    struct forecast forecast = {0};
    open_meteo_read(&forecast, cJSON_IsArray(json) ? json->child : json, &(struct error){0});
    cJSON_Delete(json);
    return forecast.start + 1;
}

static void try_response(const char *text, long status)
{
    struct response response = {.status = status};
    buffer_add(&response.body, text, strlen(text));
    struct cache cache = EMPTY;
    struct error error = {""};
    const struct url url = {.secrets = {(char *[]){"SECRET"}, 1}};
    cJSON *json = response_parse(&response, &url, &error);
    if (json)
        cache.reply = response_read(json, 0, present_of(text), &cache.forecast, &error);
    open_meteo_read_heights((double[2]){0}, 2, json);
    cJSON_Delete(json);
    if (cache.reply) {
        require(status == 200);
        require_requests(&cache.forecast);
        require_storable(&cache);
    } else {
        require(*error.text && cache.forecast.hour_count == 0);
        require(status == 200 || !strstr(error.text, "SECRET"));
    }
    cache_finish(&cache);
    buffer_finish(&response.body);
}

static void try_cache(const char *text)
{
    struct cache cache = EMPTY;
    bool ok = cache_decode(&cache, text);
    require(cache.point >= 0 && cache.point < TERRAIN_POINTS);
    require(ok || (!cache.reply && cache.wait == 0));
    require(!cache_is_waiting(&cache, cache.refused + LONGEST_WAIT_SECONDS + 1));
    if (cache.reply)
        require_requests(&cache.forecast);
    else
        require(!cache_is_fresh(&cache, cache.fetched));
    cache_finish(&cache);
}

/* The bytes are heights. Homes in the same square must make the same request. */
static void try_terrain(const uint8_t *data, size_t size)
{
    struct terrain terrain = {{45.9, 6.9}, .has_heights = true};
    for (size_t i = 0; i < size && i < TERRAIN_POINTS; i++)
        terrain.heights[i * 7 % TERRAIN_POINTS] = data[i] * 20 - 400;
    struct sites one = terrain_sites(&terrain, (struct location){45.86, 6.94});
    struct sites other = terrain_sites(&terrain, (struct location){45.924, 6.869});
    require(one.home >= 0 && one.home < one.count && one.count <= SITE_LIMIT);
    require(one.count == other.count && !memcmp(one.points, other.points, sizeof one.points));
}

static void try_url(const char *text)
{
    struct weather_config config = {.is_on = true};
    const struct config_key *key =
        &weather_section
             .keys[names_index(NAMES(weather_section.keys, weather_section.key_count), "url")];
    struct error error;
    struct url url = {0};
    if (!key->set(&config, &(struct config_line){.value = text}, &error) ||
        (config.url && !url_make(&url, config.url, &error))) {
        require_message(error.text);
    } else if (config.url) {
        AUTO_FREE char *request = url_request(&url, url.forecast, "a=1");
        require(!strncmp(strchr(request, '?'), "?a=1", strlen("?a=1")));
        struct url again;
        require(url_make(&again, request, &error) && !strcmp(url.server, again.server));
        url_finish(&again);
        AUTO_FREE char *message = xstrdup(text);
        url_mask_secrets(&url, message);
        require(strlen(message) == strlen(text));
    }
    AUTO_FREE char *printed = NULL;
    FILE *out = open_memstream(&printed, &(size_t){0});
    weather_section.print(&config, out);
    fclose(out);
    require(!text_starts_with(strchrnul(printed, '?'), "?apikey=SECRET") || strchr(text, '@'));
    url_finish(&url);
    weather_section.finish(&config);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    try_response(text, 200);
    try_response(text, 400);
    try_cache(text);
    try_terrain(data, size);
    try_url(text);
    return 0;
}
