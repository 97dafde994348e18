#include "base/inifile.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "base/inivalue.h"
#include "base/memory.h"
#include "base/text.h"

struct reading {
    const char *rest, *path;
    ini_entry_handler *handler;
    void *context;
    struct strings *problems;
    int line;
    const char *line_start;
    bool entry_expected; /* the last line handed to inih should have reached on_entry */

    char *section, *label; /* NULL after a heading that cannot be read */
    int heading_line;
    char *heading_refusal; /* held back until an entry follows */
};

static void add_problem_at(struct reading *reading, int line, const char *cause)
{
    AUTO_FREE char *problem = xasprintf("%s:%d: %s", reading->path, line, cause);
    strings_add(reading->problems, problem);
}

static void add_problem(struct reading *reading, const char *cause)
{
    add_problem_at(reading, reading->line, cause);
}

static void forget_heading(struct reading *reading)
{
    replace_string(&reading->section, NULL);
    replace_string(&reading->label, NULL);
    replace_string(&reading->heading_refusal, NULL);
}

static bool is_empty_or_comment(const char *text)
{
    return strchr(";#", text[text_blank_span(text)]);
}

/* A scene's name may have brackets of its own. */
static char *closing_bracket(char *text)
{
    for (char *close = text; (close = strchr(close, ']')); close++)
        if (is_empty_or_comment(close + 1))
            return close;
    return strchr(text, ']');
}

/* inih never sees a heading, because it would cut one short at 49 bytes. */
static void read_heading(struct reading *reading, char *text)
{
    forget_heading(reading);
    reading->heading_line = reading->line;
    char *close = closing_bracket(text);
    if (!close) {
        add_problem(reading, "the heading lacks its closing ]");
        return;
    }
    if (!is_empty_or_comment(close + 1))
        add_problem(reading, "put what follows the heading on a line of its own");
    *close = '\0';

    char *section = text_trim(text + 1);
    char *label = section;
    while (*label && !text_blank_span(label))
        label++;
    reading->section = xasprintf("%.*s", (int)(label - section), section);
    /* Within the brackets, a ; or # begins no comment. */
    label = text_trim(label);
    reading->label = text_opening_quote(label) ? inivalue_read(label) : xstrdup(label);
    struct ini_entry heading = {reading->section, reading->label, .line = reading->line};
    struct error error;
    if (!reading->handler(reading->context, &heading, &error)) {
        inivalue_explain(label, &error);
        reading->heading_refusal = xstrdup(error.text);
    }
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

    int length = (int)strcspn(reading->rest, "\n");
    AUTO_FREE char *whole = xasprintf("%.*s", length, reading->rest);
    text_normalise(whole);
    reading->line_start = reading->rest;
    reading->rest += length + (reading->rest[length] == '\n');
    reading->line++;
    char *text = text_trim(whole);
    if (*text == '[')
        read_heading(reading, text);
    else if (!is_empty_or_comment(text) && (int)strlen(text) > MIN(room - 3, INI_LINE_LIMIT))
        add_problem(reading, "the line is longer than 16384 bytes; shorten it");
    else
        reading->entry_expected = !is_empty_or_comment(text);
    snprintf(line, room, "%s", reading->entry_expected ? text : "");
    return line;
}

static int on_entry(void *user, const char *unused, const char *key, const char *written)
{
    struct reading *reading = user;
    reading->entry_expected = false;
    if (reading->heading_refusal)
        add_problem_at(reading, reading->heading_line, reading->heading_refusal);
    replace_string(&reading->heading_refusal, NULL);

    AUTO_FREE char *name = xstrdup(key);
    AUTO_FREE char *value = inivalue_read(written);
    text_simplify_blanks(name);
    struct ini_entry entry = {reading->section, reading->label,     text_trim(name), written, value,
                              reading->line,    reading->line_start};
    struct error error;
    if (!reading->heading_line)
        error_set(&error, "'%s' comes before any [heading]; put it under one", entry.key);
    else if (!reading->section || reading->handler(reading->context, &entry, &error))
        return 1;
    else
        inivalue_explain(text_is_utf8(key) ? written : key, &error);
    add_problem(reading, error.text);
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
    forget_heading(&reading);
}
