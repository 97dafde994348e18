/* A message for a person: the cause of a failure, and what to do about it. */
#pragma once

#include "base/util.h"

/* Where a message goes on to another line. A plain newline in a message is part of somebody's title
 * or file name, and is printed as a space. This is an overlong newline, which no UTF-8 text has. */
#define LINE_BREAK "\xc0\x8a"

struct error {
    char text[2048];
};

/* The arguments may point into error->text, to add context to a message. */
void error_set(struct error *error, const char *format, ...) PRINTF(2, 3);
void error_append(struct error *error, const char *format, ...) PRINTF(2, 3);

#define fail(error, ...) (error_set(error, __VA_ARGS__), false)
