/* Allocation that cannot fail: without memory the process ends, and systemd starts it again. */
#pragma once

#include <stdarg.h>
#include <stdlib.h>

#include "base/util.h"

#define NEVER_NULL __attribute__((returns_nonnull))

NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xrealloc(void *block, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL char *xasprintf(const char *format, ...) PRINTF(1, 2);
NEVER_NULL char *xvasprintf(const char *format, va_list args) PRINTF(1, 0);

/* Frees *slot and puts a copy of text there. */
void replace_string(char **slot, const char *text);

NEVER_NULL void *array_grow(void *array, int count, size_t item_size);

/* Adds a zeroed item to a heap array and yields a pointer to it. */
#define APPEND(array, count)                                                                       \
    ((array) = array_grow(array, count, sizeof *(array)), &(array)[(count)++])

void free_pointee(void *pointer);

/* Frees a local pointer when it goes out of scope. */
#define AUTO_FREE __attribute__((cleanup(free_pointee)))
