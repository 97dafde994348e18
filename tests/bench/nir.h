/* Makes a routine from what a driver printed of a shader. */
#pragma once

#include "routine.h"

/* The routine needs finishing even after a failure. */
bool nir_translate(struct routine *routine, enum pi_gpu gpu, const char *nir,
                   const char *machine_code, struct error *error);
