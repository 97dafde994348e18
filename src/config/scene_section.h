/* [scene NAME], whose keys are that scene's parameters. Its part is a struct settings. */
#pragma once

#include "config/section.h"
#include "scene/settings.h"

extern const struct config_section scene_section;
