#include "base/memory.h"

#include <stdio.h>
#include <string.h>

static void *checked(void *block)
{
    if (!block) {
        fputs("moonpane: out of memory\n", stderr);
        abort();
    }
    return block;
}

void *xcalloc(size_t count, size_t size)
{
    return checked(calloc(MAX(count, 1), MAX(size, 1)));
}

void *xrealloc(void *block, size_t size)
{
    return checked(realloc(block, MAX(size, 1)));
}

char *xstrdup(const char *text)
{
    return checked(strdup(text));
}

char *xvasprintf(const char *format, va_list args)
{
    char *text;
    return checked(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *xasprintf(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    char *text = xvasprintf(format, args);
    va_end(args);
    return text;
}

void replace_string(char **slot, const char *text)
{
    char *copy = text ? xstrdup(text) : NULL;
    free(*slot);
    *slot = copy;
}

void *array_grow(void *array, int count, size_t item_size)
{
    /* The capacity is implicit: it doubles whenever the count reaches a power of two. */
    if ((count & (count - 1)) == 0)
        array = xrealloc(array, MAX(1, 2 * (size_t)count) * item_size);
    memset((char *)array + count * item_size, 0, item_size);
    return array;
}

void free_pointee(void *pointer)
{
    free(*(void **)pointer);
}
