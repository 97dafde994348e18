#include "journal.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"
#include "system/paths.h"

void journal_add(const char *card, const char *event, const char *fields, ...)
{
    AUTO_FREE char *path = path_system("/journal");
    FILE *file = fopen(path, "ae");
    if (!file)
        abort();
    va_list arguments;
    va_start(arguments, fields);
    fprintf(file, "{\"card\":\"%s\",\"event\":\"%s\"", card, event);
    vfprintf(file, fields, arguments);
    fprintf(file, "}\n");
    va_end(arguments);
    fclose(file);
}

int journal_misuse(const char *card, int error, const char *what)
{
    journal_add(card, "misuse", ",\"what\":\"%s\"", what);
    return error;
}
