/* A longitude's O is east in German and Dutch, and west in French, Italian, Portuguese and Spanish.
 */
#pragma once

#include "calendar/location.h"

/* Gives such a longitude its sign, by the place itself, or by this machine's time zone and
 * language. It fails if they do not tell, or if they disagree. */
bool letter_o_choose_side(struct location *location, struct error *error);
