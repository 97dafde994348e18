/* The sections that steer a scene: [parameter] and [phase]. */
#pragma once

#include "scene/manifest_keys.h"

extern const struct manifest_keys manifest_parameter, manifest_phase;
