/* Every source of uniforms. */
#pragma once

#include "sky/feed.h"

enum { FEED_TYPE_LIMIT = 4 };

/* The spare places, at the end, are NULL. */
extern const struct feed_type *const feed_types[FEED_TYPE_LIMIT];
