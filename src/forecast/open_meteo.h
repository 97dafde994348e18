/* Open-Meteo's forecast and elevation APIs, as https://open-meteo.com/en/docs describes them. */
#pragma once

#include <cJSON.h>

#include "forecast/forecast.h"
#include "forecast/terrain.h"

#define OPEN_METEO_URL "https://api.open-meteo.com/v1/forecast"

enum { OPEN_METEO_HEIGHT_LIMIT = 100 }; /* in one request */

/* A URL's parameters, which ask about these points of the square. The caller frees them. */
char *open_meteo_heights_query(struct location square, int first_point, int count);
char *open_meteo_query(struct location square, const struct sites *sites);
/* NULL if it is not JSON. The server writes nan and inf, which JSON lacks; they are read as null.
 */
cJSON *open_meteo_parse(const char *body);
/* Reads the object's `elevation`. Fails unless that has a height for each of the points. */
bool open_meteo_read_heights(double *heights, int count, const cJSON *reply);
bool open_meteo_read(struct forecast *forecast, const cJSON *reply, struct error *error);
/* The server's own words for a failure, or NULL. The caller frees them. */
char *open_meteo_reason(const char *body);
