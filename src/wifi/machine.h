/* The clock, and the radio's country. */
#pragma once

#include "base/error.h"

/* Leaves alone a clock that a time server keeps, or that is right. */
bool machine_set_clock(double seconds, bool *was_set, struct error *error);
void machine_set_country(const char *country);
/* The one on the kernel's command line, where Imager and raspi-config put it; or empty. */
void machine_boot_country(char country[3]);
