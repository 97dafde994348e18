/* Warnings that the place or the date looks wrong. Each function returns whether there is one, and
 * writes it with the likely fix. Otherwise the text is left empty. */
#pragma once

#include "calendar/place.h"

/* Compares a configured place with the time zone that goes with it. */
bool place_warning(const struct place *place, struct error *warning);
/* The date is the wall clock's. */
bool clock_warning(double date, struct error *warning);
