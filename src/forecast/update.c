#include "forecast/update.h"

#include <inttypes.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "client/connection.h"
#include "forecast/cache.h"
#include "forecast/open_meteo.h"
#include "state/write_job.h"

struct update {
    struct location home;
    uint32_t origin;
    const struct update_options *options;
    struct url url;
    char *path; /* of the cache, or NULL */
    struct cache cache;
    struct sites sites;
};

static void load(struct update *update)
{
    cache_init(&update->cache, &update->url, terrain_square(update->home));
    if (!update->path || access(update->path, F_OK) < 0)
        return;
    struct error error;
    AUTO_FREE char *text = text_read_file(update->path, &error);
    if (!text)
        log_warning("%s; the next forecast will replace it", error.text);
    else if (!cache_decode(&update->cache, text))
        log_warning("%s is damaged; the next forecast will replace it", update->path);
}

static void save(const struct update *update)
{
    if (!update->path || !update->cache.is_unsaved)
        return;
    AUTO_FREE char *text = cache_encode(&update->cache);
    struct error error;
    if (!write_job_finish(write_job_start(update->path, text), &error))
        log_warning("%s; the forecast is not kept for an outage, so make room or name another "
                    "--state-dir",
                    error.text);
}

static void choose_sites(struct update *update)
{
    update->sites = terrain_sites(&update->cache.terrain, update->home);
    cache_set_point(&update->cache, update->sites.points[update->sites.home]);
}

/* Fails if the server may answer later. Otherwise `json` is its answer, or NULL, and then too the
 * error says why. */
static bool ask(struct update *update, const char *address, const char *query, cJSON **json,
                struct error *error)
{
    struct cache *cache = &update->cache;
    AUTO_FREE char *request = url_request(&update->url, address, query);
    struct response response;
    bool is_answered = download(request, &update->options->download, &response, error);
    *json = is_answered ? response_parse(&response, &update->url, error) : NULL;
    cache->wait = response_wait(&response);
    cache->refused = cache->wait > 0 ? clock_wall() : 0;
    cache->is_unsaved |= cache->wait > 0;
    buffer_finish(&response.body);
    return is_answered && !response_is_temporary(&response);
}

/* A server of the owner's own may have no heights, which is no failure. */
static bool fetch_heights(struct update *update, struct error *error)
{
    struct terrain *terrain = &update->cache.terrain;
    if (terrain->has_heights || update->url.has_height)
        return true;
    for (int first = 0; first < TERRAIN_POINTS; first += OPEN_METEO_HEIGHT_LIMIT) {
        int count = MIN(OPEN_METEO_HEIGHT_LIMIT, TERRAIN_POINTS - first);
        AUTO_FREE char *query = open_meteo_heights_query(terrain->square, first, count);
        cJSON *json;
        if (!ask(update, update->url.elevation, query, &json, error))
            return false;
        bool has_heights = open_meteo_read_heights(&terrain->heights[first], count, json);
        cJSON_Delete(json);
        if (!has_heights)
            return true;
    }
    terrain->has_heights = true;
    update->cache.is_unsaved = true;
    choose_sites(update);
    return true;
}

static bool fetch_forecast(struct update *update, struct error *error)
{
    struct cache *cache = &update->cache;
    AUTO_FREE char *query = open_meteo_query(cache->terrain.square, &update->sites);
    cJSON *json;
    if (!ask(update, update->url.forecast, query, &json, error) || !json)
        return false;
    cJSON *reply = response_read(json, update->sites.home, clock_wall(), &cache->forecast, error);
    cJSON_Delete(json);
    if (!reply)
        return false;
    cJSON_Delete(cache->reply);
    cache->reply = reply;
    cache->fetched = clock_wall();
    cache->is_unsaved = true;
    return true;
}

static void append_wait(const struct cache *cache, struct error *error)
{
    char until[DATE_TEXT_SIZE];
    date_format(cache->refused + cache->wait, until);
    error_append(error, "; it will not be asked again before %s", until);
}

/* Succeeds if there is then a forecast for the present, new or old. */
static bool refresh(struct update *update, struct error *error)
{
    const struct cache *cache = &update->cache;
    choose_sites(update);
    if (cache_is_fresh(cache, clock_wall()))
        return true;
    if (cache_is_waiting(cache, clock_wall())) {
        error_set(error, "no forecast from %s: it has asked for a pause", update->url.server);
        append_wait(cache, error);
        return forecast_knows(&cache->forecast, clock_wall());
    }
    if (fetch_heights(update, error) && fetch_forecast(update, error))
        return true;

    error_set(error, "no forecast from %s: %s", update->url.server, error->text);
    if (cache->wait > 0)
        append_wait(cache, error);
    if (!forecast_knows(&cache->forecast, clock_wall()))
        return false;
    char end[DATE_TEXT_SIZE];
    date_format(forecast_end(&cache->forecast), end);
    log_warning("%s. The stored forecast lasts until %s.", error->text, end);
    return true;
}

static bool send_request(const char *socket_path, const char *words, struct error *error)
{
    FILE *connection = connection_open(socket_path, error);
    if (!connection)
        return false;
    AUTO_FREE char *request = xasprintf("weather %s", words);
    cJSON *reply = connection_request(connection, request, error);
    bool ok = reply;
    cJSON_Delete(reply);
    fclose(connection);
    return ok;
}

static bool send_present(const struct update *update, struct error *error)
{
    struct weather weather = forecast_at(&update->cache.forecast, clock_wall());
    AUTO_FREE char *values = weather_format(&weather);
    AUTO_FREE char *words = xasprintf("origin=%" PRIu32 " %s", update->origin, values);
    if (!send_request(update->options->socket_path, words, error))
        return false;
    if (weather_is_empty(&weather))
        return true;
    char place[LOCATION_TEXT_SIZE];
    location_format(update->home, place);
    printf("weather %s\nfor %s", values, place);
    const struct terrain *terrain = &update->cache.terrain;
    if (terrain->has_heights)
        printf(", at a height of %.0f m", terrain->heights[update->cache.point]);
    printf(". Weather data by Open-Meteo.com, https://open-meteo.com/\n");
    return true;
}

bool update_weather(const struct weather_config *config, const struct place *place,
                    const struct update_options *options, struct error *error)
{
    AUTO_FREE char *path =
        options->state_folder ? xasprintf("%s/forecast.json", options->state_folder) : NULL;
    struct update update = {place->location, weather_config_origin(config, place), options,
                            .path = path};
    bool ok = url_make(&update.url, config->url ? config->url : OPEN_METEO_URL, error);
    if (ok) {
        load(&update);
        ok = refresh(&update, error);
        save(&update);
        /* An empty report ends the last one. Why it is empty matters more than whether it came. */
        ok = send_present(&update, ok ? error : &(struct error){0}) && ok;
    }
    url_finish(&update.url);
    cache_finish(&update.cache);
    return ok;
}
