#include "base/inifile.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { HEADING_LIMIT = 49 }; /* inih silently cuts a longer one */

struct reading {
    const char *rest, *path;
    ini_entry_handler *handler;
    void *context;
    struct strings *problems;
    int line;
    bool entry_expected; /* the last line handed to inih should have reached on_entry */
    bool bad_heading;    /* the entries that follow belong to no section we know */
    struct error last_refusal;
};

static void add_problem(struct reading *reading, const char *cause)
{
    AUTO_FREE char *problem = xasprintf("%s:%d: %s", reading->path, reading->line, cause);
    strings_add(reading->problems, problem);
}

static void check_heading(struct reading *reading, const char *line)
{
    const char *close = strchr(line, ']');
    const char *after = close ? close + 1 + strspn(close + 1, " \t") : "";
    reading->bad_heading = !close || close - line - 1 > HEADING_LIMIT;
    reading->last_refusal.text[0] = '\0';
    if (!close)
        add_problem(reading, "the heading lacks its closing ]");
    else if (reading->bad_heading)
        add_problem(reading, "the heading is longer than 49 characters; use a shorter name");
    else if (*after && !strchr(";#", *after))
        add_problem(reading, "put what follows the heading on a line of its own");
}

/* Lines go to inih without their indent, which it would take for a continuation. */
static char *next_line(char *line, int room, void *stream)
{
    struct reading *reading = stream;
    if (reading->entry_expected)
        add_problem(reading, "expected 'key = value', a [heading], or a comment after ; or #");
    reading->entry_expected = false;
    if (!*reading->rest)
        return NULL;

    const char *start = reading->rest + strspn(reading->rest, " \t\f\v");
    int length = (int)strcspn(start, "\n");
    reading->rest = start + length + (start[length] == '\n');
    reading->line++;
    if (*start == ';' || *start == '#') {
        length = 0;
    } else if (length > MIN(room - 3, INI_LINE_LIMIT)) {
        add_problem(reading, "the line is longer than 16384 characters; shorten it");
        length = 0;
    }
    snprintf(line, room, "%.*s", length, start);
    if (*line == '[')
        check_heading(reading, line);
    else
        reading->entry_expected = *line;
    return line;
}

static bool starts_comment(const char *value, const char *at)
{
    if (at == value) /* #ffaa00 is a colour */
        return *at == ';' || (*at == '#' && !isxdigit((unsigned char)at[1]));
    return (*at == ';' || *at == '#') && isspace((unsigned char)at[-1]);
}

/* Strips a trailing comment, or the quotes that protect a value from that. */
static char *bare_value(char *value)
{
    static const char *const quotes[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};
    for (int i = 0; i < COUNT(quotes); i++) {
        size_t width = strlen(quotes[i][0]);
        char *close =
            strncmp(value, quotes[i][0], width) ? NULL : strstr(value + width, quotes[i][1]);
        const char *after = close ? close + width + strspn(close + width, " \t") : NULL;
        if (after && (!*after || *after == ';' || *after == '#')) {
            *close = '\0';
            return value + width;
        }
    }
    char *end = value;
    while (*end && !starts_comment(value, end))
        end++;
    *end = '\0';
    return text_trim(value);
}

static int on_entry(void *user, const char *section, const char *key, const char *value)
{
    struct reading *reading = user;
    reading->entry_expected = false;
    if (reading->bad_heading)
        return 1;

    AUTO_FREE char *heading = xstrdup(section);
    AUTO_FREE char *raw = xstrdup(value);
    char *label = text_trim(heading);
    struct ini_entry entry = {.key = key, .value = bare_value(raw), .line = reading->line};
    entry.section = strsep(&label, " \t");
    entry.label = label ? bare_value(text_trim(label)) : "";

    struct error error;
    if (!*entry.section)
        error_set(&error, "'%s' comes before any [heading]; put it under one", key);
    else if (reading->handler(reading->context, &entry, &error))
        return 1;
    /* A misspelt heading is one mistake, however many entries follow it. */
    if (strcmp(error.text, reading->last_refusal.text) != 0)
        add_problem(reading, error.text);
    reading->last_refusal = error;
    return 1;
}

void inifile_parse(const char *text, const char *path, ini_entry_handler *handler, void *context,
                   struct strings *problems)
{
    /* Debian's inih takes its options at run time. */
    ini_max_line = INI_LINE_LIMIT + 3;
    ini_allow_inline_comments = false;
    struct reading reading = {
        .rest = text, .path = path, .handler = handler, .context = context, .problems = problems};
    ini_parse_stream(next_line, &reading, on_entry, &reading);
}
