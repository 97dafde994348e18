/* INI files, on inih: adds line numbers, headings of any length, and a message for every bad line.
 */
#pragma once

#include "base/names.h"

enum { INI_LINE_LIMIT = 16384 };

/* In `[scene clouds]`, the section is "scene" and the label is "clouds". */
struct ini_entry {
    const char *section, *label;
    const char *key;     /* NULL for the heading itself, which then has no value */
    const char *written; /* all that follows the '=' */
    const char *value;   /* that, without its quotes or its comment */
    int line;
    const char *source; /* the text from the start of its line, before text_normalise */
};

typedef bool ini_entry_handler(void *context, const struct ini_entry *entry, struct error *error);

/* Calls the handler for each heading and entry. Each line that is malformed, or that the handler
 * refuses, adds "PATH:LINE: cause" to problems; the lines after it are still read. A heading with
 * nothing under it is never a problem. */
void inifile_parse(const char *text, const char *path, ini_entry_handler *handler, void *context,
                   struct strings *problems);
