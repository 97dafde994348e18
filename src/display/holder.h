/* Finding out which program is the master of a card. */
#pragma once

#include "base/error.h"

/* Says who holds the card, as nearly as this user may know, and what to do about it. */
void holder_explain(const char *card_path, struct error *error);
