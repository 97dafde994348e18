/* The planets and the turning of the stars as uniforms. docs/scenes/sky.md lists them. */
#pragma once

#include "sky/feed.h"

extern const struct feed_type heavens_feed_type;
