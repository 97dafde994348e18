/* [weather], which is for moonpane-weather. The daemon only checks it. */
#pragma once

#include "config/section.h"

#define WEATHER_URL_EXAMPLE "http://192.168.1.5:8080/v1/forecast"

struct weather_config {
    bool is_on; /* there is only one source */
    char *url;  /* NULL for the source's own server */
};

extern const struct config_section weather_section;

/* Whether moonpane-weather has anything to do. */
bool weather_config_is_on(const struct weather_config *config);
/* Whether a parameter of the URL is one such as apikey, or a proxy's own name for that. */
bool weather_parameter_is_secret(const char *name);
