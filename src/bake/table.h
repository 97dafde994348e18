/* A text file of figures, read a line and a field at a time. Lines that begin with # are skipped.
 * A table that is missing or malformed ends the program. */
#pragma once

#include "base/util.h"

struct table {
    const char *path, *separators;
    char *text, *unread, *fields;
    int line;
};

/* `path` is from the root of the source tree, where make runs. */
struct table table_open(const char *path, const char *separators);
/* Moves to the next line. After the last, it closes the table and returns false. */
bool table_next(struct table *table);
bool table_has_field(const struct table *table);
const char *table_word(struct table *table);
double table_number(struct table *table);
_Noreturn void table_reject(const struct table *table, const char *reason);
