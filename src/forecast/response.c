#include "forecast/response.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "forecast/open_meteo.h"

enum {
    HTTP_OK = 200,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_TOO_MANY_REQUESTS = 429,
    HTTP_FIRST_SERVER_ERROR = 500,
    HTTP_NETWORK_LOGIN = 511,
};

static const char CHECK_URL[] = "check that 'url' under [weather] names an Open-Meteo server";
static const char SIGN_IN[] = "if this network has a page to sign in on, sign in there";

static const char *advice_on(long status)
{
    if (status == HTTP_TOO_MANY_REQUESTS)
        return "too many requests have come from your address, so look for other programs on your "
               "network that use this server";
    if (status == HTTP_UNAUTHORIZED || status == HTTP_FORBIDDEN)
        return "check the apikey or the login in 'url' under [weather]";
    if (status == HTTP_NETWORK_LOGIN)
        return SIGN_IN;
    if (status >= HTTP_FIRST_SERVER_ERROR)
        return "the fault is the server's, so wait, or read its log if it is your own";
    return "check 'url' under [weather], and the place under [location]";
}

static void explain_refusal(long status, char *reason, const struct url *url, struct error *error)
{
    error_set(error, "it answered with status %ld", status);
    if (reason) {
        url_mask_secrets(url, reason);
        text_make_plain(reason); /* so that it holds no LINE_BREAK */
        error_append(error, ", \"%.300s\"", reason);
    }
    error_append(error, "; %s", advice_on(status));
}

static void explain_not_json(const char *body, struct error *error)
{
    char first = body[text_blank_span(body)];
    if (first == '<')
        error_set(error, "a web page came in place of the forecast; %s, or else %s", SIGN_IN,
                  CHECK_URL);
    else if (first == '{' || first == '[' || !first)
        error_set(error, "its reply is cut short or damaged; if this goes on, check the network");
    else
        error_set(error, "its reply is not JSON; %s", CHECK_URL);
}

static bool check_present(const struct forecast *forecast, double now, struct error *error)
{
    if (!forecast_covers(forecast, now)) {
        char start[DATE_TEXT_SIZE], clock[DATE_TEXT_SIZE];
        date_format(forecast->start, start);
        date_format(now, clock);
        return fail(error,
                    "its forecast is for the %d hours from %s, but this machine's clock reads %s; "
                    "if the clock is wrong, run 'sudo timedatectl set-ntp true'",
                    forecast->hour_count, start, clock);
    }
    return forecast_knows(forecast, now) ||
           fail(error, "its forecast has no values for this place and hour; a server of your own "
                       "must download a weather model first, and 'url' may name one model at most");
}

cJSON *response_parse(const struct response *response, const struct url *url, struct error *error)
{
    const char *body = response->body.data ? response->body.data : "";
    AUTO_FREE char *reason = open_meteo_reason(body);
    if (response->status != HTTP_OK || reason) {
        explain_refusal(response->status, reason, url, error);
        return NULL;
    }
    cJSON *json = open_meteo_parse(body);
    if (!json)
        explain_not_json(body, error);
    return json;
}

cJSON *response_read(const cJSON *json, int site, double now, struct forecast *forecast,
                     struct error *error)
{
    /* The reply about one site is not in a list. */
    const cJSON *reply = cJSON_IsArray(json) || site > 0 ? cJSON_GetArrayItem(json, site) : json;
    struct forecast read;
    if (!open_meteo_read(&read, reply, error)) {
        error_set(error, "its reply is not a forecast, as %s; %s", error->text, CHECK_URL);
        return NULL;
    }
    if (!check_present(&read, now, error))
        return NULL;
    *forecast = read;
    return cJSON_Duplicate(reply, true);
}

bool response_is_temporary(const struct response *response)
{
    return response->status >= HTTP_FIRST_SERVER_ERROR || response_wait(response) > 0;
}

/* Open-Meteo itself sends no Retry-After. It counts requests by the minute, the hour and the day.
 */
double response_wait(const struct response *response)
{
    if (response->status != HTTP_OK && response->retry_after > 0)
        return fmin(response->retry_after, LONGEST_WAIT_SECONDS);
    return response->status == HTTP_TOO_MANY_REQUESTS ? HOUR_SECONDS : 0;
}
