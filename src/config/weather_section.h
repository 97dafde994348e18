/* [weather], which says what moonpane-weather is to fetch. */
#pragma once

#include "calendar/place.h"
#include "config/section.h"

#define WEATHER_URL_EXAMPLE "http://192.168.1.5:8080/v1/forecast"
#define WEATHER_NEEDS_PLACE                                                                        \
    "no forecast is fetched, because your place is not set; give your town as 'place' "            \
    "under [location] in the configuration"

struct weather_config {
    bool is_on;      /* there is only one source */
    bool has_source; /* a line names one, even if that is none */
    char *url;       /* NULL for the source's own server */
};

extern const struct config_section weather_section;

/* Whether moonpane-weather has anything to do. */
bool weather_config_is_on(const struct weather_config *config);
/* Whether it is on with no [location]. The time zone's city will do for the sun, but its weather
 * may be that of 1,000 km away. */
bool weather_config_lacks_place(const struct weather_config *config, const struct place *place);
/* A number that changes with the place and the URL. It is 0 if no forecast is to be fetched. */
uint32_t weather_config_origin(const struct weather_config *config, const struct place *place);
/* Whether a parameter of the URL is one such as apikey, or a proxy's own name for that. */
bool weather_parameter_is_secret(const char *name);
