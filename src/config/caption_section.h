/* [overlay], which sets up the caption. Its part is a struct caption_config. */
#pragma once

#include "caption/caption.h"
#include "config/section.h"

extern const struct config_section caption_section;
