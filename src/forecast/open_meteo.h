/* Open-Meteo's forecast API, as https://open-meteo.com/en/docs describes it. */
#pragma once

#include <cJSON.h>

#include "calendar/location.h"
#include "forecast/forecast.h"

#define OPEN_METEO_URL "https://api.open-meteo.com/v1/forecast"

/* The place rounded to 0.1 degrees, which is all that the server may learn of it. */
struct location open_meteo_square(struct location home);
/* A URL's parameters. The caller frees them. */
char *open_meteo_query(struct location location);
/* NULL if it is not JSON. The server writes nan and inf, which JSON lacks; they are read as null.
 */
cJSON *open_meteo_parse(const char *body);
bool open_meteo_read(struct forecast *forecast, const cJSON *reply, struct error *error);
/* The server's own words for a failure, or NULL. The caller frees them. */
char *open_meteo_reason(const char *body);
