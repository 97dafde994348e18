/* The sun, the moon and the date as uniforms. docs/scenes/sky.md lists them. */
#pragma once

#include "sky/feed.h"

/* The local year, month from 0, day, and seconds since midnight. Shaders know it as iDate. */
#define DATE_UNIFORM "mp_date"

extern const struct feed_type sky_feed_type;
