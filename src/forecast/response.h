/* Reads a server's answer: a forecast, or a failure and how long to wait before the next request.
 */
#pragma once

#include <cJSON.h>

#include "base/buffer.h"
#include "forecast/forecast.h"
#include "forecast/url.h"

enum {
    RESPONSE_LIMIT = 256 << 10,
    LONGEST_WAIT_SECONDS = 6 * HOUR_SECONDS, /* newer releases of libcurl report no more */
};

struct response {
    long status;
    double retry_after; /* seconds, or 0 */
    struct buffer body;
};

/* Returns its JSON, or NULL if it is a refusal or not JSON. The URL's secrets are kept out of the
 * error. */
cJSON *response_parse(const struct response *response, const struct url *url, struct error *error);
/* Reads the forecast for the site of this index, and returns a copy of that part of the JSON, or
 * NULL if it has no weather for `now`. */
cJSON *response_read(const cJSON *json, int site, double now, struct forecast *forecast,
                     struct error *error);
/* Whether the server is failing or busy, so that it may answer the same request later. */
bool response_is_temporary(const struct response *response);
/* The seconds for which the server is not to be asked again, or 0. */
double response_wait(const struct response *response);
