#include "bake/table.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/text.h"

void table_reject(const struct table *table, const char *reason)
{
    log_error("%s:%d: %s", table->path, table->line, reason);
    exit(EXIT_FAILURE);
}

struct table table_open(const char *path, const char *separators)
{
    struct error error;
    char *text = text_read_file(path, &error);
    struct table table = {.path = path, .separators = separators, .text = text, .unread = text};
    if (!text)
        table_reject(&table, error.text);
    return table;
}

bool table_next(struct table *table)
{
    while (table->unread) {
        table->fields = strsep(&table->unread, "\n");
        table->line++;
        if (*table->fields && *table->fields != '#')
            return true;
    }
    free(table->text);
    table->text = table->fields = NULL;
    return false;
}

bool table_has_field(const struct table *table)
{
    return table->fields;
}

const char *table_word(struct table *table)
{
    if (!table->fields)
        table_reject(table, "the line is too short");
    return strsep(&table->fields, table->separators);
}

double table_number(struct table *table)
{
    const char *word = table_word(table);
    char *end;
    double number = strtod(word, &end);
    if (end == word || *end)
        table_reject(table, "a number is expected");
    return number;
}
