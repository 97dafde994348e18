/* The uniform u_gaze: the azimuth and altitude of sky/gaze.h. */
#pragma once

#include "sky/feed.h"

extern const struct feed_type gaze_feed_type;
