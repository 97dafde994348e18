/* Text as people's editors save it. Every text file is read through here. */
#pragma once

#include "base/error.h"

enum { TEXT_FILE_LIMIT = 1 << 20 };

/* Returns the file as UTF-8 with LF line ends and no byte-order mark, or NULL. */
char *text_read_file(const char *path, struct error *error);
char *text_decode(const void *bytes, size_t length, struct error *error);

/* Replaces invalid UTF-8 and control characters other than tab and newline with '?'. */
void text_make_plain(char *text);

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

bool text_ends_with(const char *text, const char *suffix); /* in either letter case */
