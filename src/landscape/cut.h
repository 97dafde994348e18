/* Cuts the sky out of a photograph. */
#pragma once

#include "landscape/picture.h"

/* Makes the sky of an opaque picture transparent. If there is no good cut, the error says why, and
 * what kind of photograph works. */
bool cut_out_sky(struct picture *picture, struct error *error);
