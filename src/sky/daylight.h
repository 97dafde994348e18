/* A sunrise and a sunset for every day, even where the sun does neither: both are at solar noon in
 * a polar night, and at the solar midnights in a polar day. Pure.
 *
 * The schedule may search a year ahead between two frames, so this is a short series for the sun,
 * and not sky/horizon.h. Below the polar circles the two agree to within a minute. */
#pragma once

#include "calendar/location.h"

/* Days are the place's own, counted from 1970. Results are whole seconds of Unix time. */
double daylight_noon(struct location location, int day);
double daylight_sunrise(struct location location, int day);
double daylight_sunset(struct location location, int day);

bool daylight_is_up(struct location location, double date);
/* When the sun next really rises, or sets. NAN if that is days away. */
double daylight_next(struct location location, double date, bool is_rising);
