/* A message for a person: the cause of a failure, and what to do about it. */
#pragma once

#include "base/util.h"

struct error {
    char text[2048];
};

/* The arguments may point into error->text, to add context to a message. */
void error_set(struct error *error, const char *format, ...) PRINTF(2, 3);
void error_append(struct error *error, const char *format, ...) PRINTF(2, 3);

#define fail(error, ...) (error_set(error, __VA_ARGS__), false)
