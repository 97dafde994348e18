/* One reading of the weather, in whatever unit it was measured. Pure. */
#pragma once

#include "weather/weather.h"

/* What is left of a key or a unit without its letter case and punctuation, so that m/s is m_s and
 * windSpeed is wind-speed. The caller frees it. */
char *weather_fold(const char *text);

bool weather_has_unit(enum weather_quantity quantity, const char *unit);
/* Whether the text is what a station sends in place of a reading, such as `unavailable`. */
bool weather_is_absent(enum weather_quantity quantity, const char *text);
/* Reads 20 km/h, NW or calm into moonpane's own unit. A bare number is in `unit`, which is empty
 * for moonpane's own. */
bool weather_read_value(enum weather_quantity quantity, const char *text, const char *unit,
                        double *value, struct error *error);
