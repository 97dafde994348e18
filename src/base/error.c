#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

PRINTF(3, 0)
static void write_at(struct error *error, size_t offset, const char *format, va_list args)
{
    static const char ellipsis[] = "...";
    char text[sizeof error->text];
    size_t room = sizeof text - offset;
    int length = vsnprintf(text, room, format, args);
    memcpy(error->text + offset, text, strlen(text) + 1);
    if (length >= (int)room)
        memcpy(error->text + sizeof text - sizeof ellipsis, ellipsis, sizeof ellipsis);
}

void error_set(struct error *error, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    write_at(error, 0, format, args);
    va_end(args);
}

void error_append(struct error *error, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    write_at(error, strlen(error->text), format, args);
    va_end(args);
}
