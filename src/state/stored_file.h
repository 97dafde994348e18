/* Reads a file that the daemon has stored, and tells a fault in reading it from one in its content.
 * Only the second is a reason to replace it. */
#pragma once

#include "base/error.h"

/* Returns false, with the cause, if there may be a file and it cannot be read. Otherwise the text
 * is NULL if there is none, and empty if what it holds is not text. The caller frees it. */
bool stored_file_read(const char *path, char **text, struct error *error);
