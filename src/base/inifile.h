/* INI files, on inih: adds line numbers, quotes, `#` comments, and a message for every bad line. */
#pragma once

#include "base/names.h"

enum { INI_LINE_LIMIT = 16384 };

/* In `[scene clouds]`, the section is "scene" and the label is "clouds". */
struct ini_entry {
    const char *section, *label, *key, *value;
    int line;
};

typedef bool ini_entry_handler(void *context, const struct ini_entry *entry, struct error *error);

/* Calls the handler for each entry. Each line that is malformed, or that the handler refuses,
 * adds "PATH:LINE: cause" to problems; the lines after it are still read. */
void inifile_parse(const char *text, const char *path, ini_entry_handler *handler, void *context,
                   struct strings *problems);
