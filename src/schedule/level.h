/* How bright the picture is at a moment, which a ramp or a sleep timer holds apart from the
 * brightness of lighting_light. It allocates nothing. Pure. */
#pragma once

#include "schedule/lighting.h"

/* A brightness scales values that are encoded for the eye, so equal steps of it look equal. */
enum { LEVEL_STEPS = 255 };

/* The date must be one at which the lighting is current. While the level is on its way, it moves in
 * the steps of an 8-bit screen, so that no frame is drawn for a change that cannot be shown. */
double level_at(const struct lighting *lighting, double date);
/* When to ask again, so as to miss no step; or INFINITY. */
double level_due(const struct lighting *lighting, double date);
