/* What the program did, for the tests: one JSON object a line, in $MOONPANE_SYSROOT/journal. */
#pragma once

#include "base/util.h"

/* `fields` is the rest of the object, each field after a comma. */
void journal_add(const char *card, const char *event, const char *fields, ...) PRINTF(3, 4);
/* A mistake that a correct program never makes. Returns `error`. */
int journal_misuse(const char *card, int error, const char *what);
