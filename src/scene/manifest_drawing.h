/* The sections that a picture is made from: [texture] and [pass]. */
#pragma once

#include "scene/manifest_keys.h"

extern const struct manifest_keys manifest_texture, manifest_pass;
