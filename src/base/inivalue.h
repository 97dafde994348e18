/* The quotes round an INI file's value, and the comment after it. The caller frees each result. */
#pragma once

#include "base/error.h"

/* What is written after the '=', without those. */
char *inivalue_read(const char *written);
/* The same for a sentence, in which #1 and #ffaa00 begin no comment. */
char *inivalue_read_prose(const char *written);
/* The value, with quotes if it needs them to be read back; an item of a list may need them more. */
char *inivalue_write(const char *value, bool is_item);

/* Adds to a value's refusal, if the way that it is written may be the cause. */
void inivalue_explain(const char *written, struct error *error);
