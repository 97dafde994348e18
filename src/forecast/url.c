#include "forecast/url.h"

#include <curl/curl.h>
#include <string.h>

#include "base/memory.h"
#include "config/weather_section.h"

/* Empty if the URL has no such part. The caller frees it. */
static char *get_part(CURLU *handle, CURLUPart which)
{
    char *part = NULL;
    curl_url_get(handle, which, &part, 0);
    char *copy = xstrdup(part ? part : "");
    curl_free(part);
    return copy;
}

/* People paste whole requests from the service's web page. */
static bool read_parameters(struct url *url, char *query, struct error *error)
{
    static const char *const of_place[] = {"latitude", "longitude"};
    static const char *const of_request[] = {
        "hourly",     "format",   "timeformat", "past_hours", "forecast_hours",
        "start_date", "end_date", "start_hour", "end_hour",   "temporal_resolution"};
    while (query) {
        char *value = strsep(&query, "&");
        const char *name = strsep(&value, "=");
        if (names_index(TABLE(of_place), name) >= 0)
            return fail(error, "take '%s' out of it; the place is set under [location]", name);
        if (names_index(TABLE(of_request), name) >= 0)
            return fail(error, "take '%s' out of it; moonpane-weather chooses what to ask for",
                        name);
        url->has_height |= !strcmp(name, "elevation");
        if (value && *value && weather_parameter_is_secret(name))
            strings_add(&url->secrets, value);
    }
    return true;
}

/* The address with another last part. */
static char *beside(const char *address, const char *name)
{
    const char *slash = memrchr(address, '/', strlen(address) - 1);
    return xasprintf("%.*s/%s", (int)(slash - address), address, name);
}

static bool make(struct url *url, CURLU *handle, const char *configured, struct error *error)
{
    /* libcurl would take the v1 of http:///v1/forecast for a host. */
    CURLUcode result = strstr(configured, ":///") == strchr(configured, ':')
                           ? CURLUE_NO_HOST
                           : curl_url_set(handle, CURLUPART_URL, configured, 0);
    AUTO_FREE char *host = get_part(handle, CURLUPART_HOST);
    AUTO_FREE char *port = get_part(handle, CURLUPART_PORT);
    if (result == CURLUE_OK && !strcmp(port, "0"))
        result = CURLUE_BAD_PORT_NUMBER;
    AUTO_FREE char *path = get_part(handle, CURLUPART_PATH);
    AUTO_FREE char *own = get_part(handle, CURLUPART_QUERY);
    if (result == CURLUE_OK && !strcmp(path, "/"))
        result = curl_url_set(handle, CURLUPART_PATH, "/v1/forecast", 0);
    if (result == CURLUE_OK)
        result = curl_url_set(handle, CURLUPART_QUERY, own, 0); /* for its spelling of escapes */
    url->parameters = get_part(handle, CURLUPART_QUERY);
    if (result == CURLUE_OK)
        result = curl_url_set(handle, CURLUPART_QUERY, NULL, 0);
    if (result != CURLUE_OK)
        return fail(error, "it needs a host after the //, and any port must be 1 to 65535, as "
                           "in " WEATHER_URL_EXAMPLE "; in a login, write @ as %%40 and / as %%2F");
    url->forecast = get_part(handle, CURLUPART_URL);
    url->elevation = beside(url->forecast, "elevation");
    url->server = xasprintf("%s%s%s", host, *port ? ":" : "", port);
    return read_parameters(url, own, error);
}

bool url_make(struct url *url, const char *configured, struct error *error)
{
    *url = (struct url){0};
    CURLU *handle = curl_url();
    bool ok = make(url, handle, configured, error);
    curl_url_cleanup(handle);
    return ok || fail(error, "'url' under [weather]: %s", error->text);
}

char *url_request(const struct url *url, const char *address, const char *query)
{
    return xasprintf("%s?%s%s%s", address, query, *url->parameters ? "&" : "", url->parameters);
}

/* Letter case is ignored, because libcurl sends %2F as %2f. */
void url_mask_secrets(const struct url *url, char *message)
{
    for (int i = 0; i < url->secrets.count; i++) {
        const char *secret = url->secrets.items[i];
        for (char *found = message; (found = strcasestr(found, secret)); found += strlen(secret))
            memset(found, '*', strlen(secret));
    }
}

void url_finish(struct url *url)
{
    free(url->forecast);
    free(url->elevation);
    free(url->parameters);
    free(url->server);
    strings_finish(&url->secrets);
}
