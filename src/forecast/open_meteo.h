/* Open-Meteo's forecast API, as https://open-meteo.com/en/docs describes it. */
#pragma once

#include <cJSON.h>

#include "calendar/location.h"
#include "forecast/forecast.h"

#define OPEN_METEO_URL "https://api.open-meteo.com/v1/forecast"

/* A URL's parameters, with the place rounded to 0.1 degrees. The caller frees them. */
char *open_meteo_query(struct location location);
bool open_meteo_read(struct forecast *forecast, const cJSON *reply, struct error *error);
/* The server's own words for a failure, or NULL. The caller frees them. */
char *open_meteo_reason(const char *body);
