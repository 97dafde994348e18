#include "glsl/compiler_log.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "glsl/tokens.h"

enum { MESSAGES_SHOWN = 5 };

static void append_place(const struct source *source, int line, struct error *error)
{
    const struct source_span *span = NULL;
    for (int i = 0; i < source->span_count && source->spans[i].start <= line; i++)
        span = &source->spans[i];
    if (span && span->file != NO_FILE)
        error_append(error, "%s:%d: ", source->files.items[span->file],
                     span->line + line - span->start);
    else if (source->files.count)
        error_append(error, "%s: ", source->files.items[0]);
}

static const char *explain_fault(const struct source *source, const char *message)
{
    const char *mark = strstr(message, FAULT_PREFIX);
    unsigned long number = mark ? strtoul(mark + strlen(FAULT_PREFIX), NULL, 10) : ULONG_MAX;
    return number < (unsigned long)source->faults.count ? source->faults.items[number] : message;
}

/* Mesa takes a byte beyond ASCII for the end of the file, and complains only of what it then lacks.
 * Names one that comes no later than the line of its first complaint, if that has a line. */
static void blame_foreign_character(const struct source *source, int line, struct error *error)
{
    struct tokens tokens;
    tokens_start(&tokens, source->text.data);
    for (struct token token; (token = tokens_next(&tokens)).length;) {
        if (token.is_dead || isascii(*token.start) || (line && token.line > line))
            continue;
        struct error blame = {""};
        append_place(source, token.line, &blame);
        error_set(
            error,
            "%s'%.*s' is not a character of GLSL; retype it, or put it in a comment" LINE_BREAK
            "%s",
            blame.text, MAX(1, text_character_length(token.start)), token.start, error->text);
        return;
    }
}

int compiler_log_explain(const struct source *source, const char *log, struct error *error)
{
    AUTO_FREE char *copy = xstrdup(log);
    error->text[0] = '\0';
    int shown = 0;
    int first_line = 0;
    for (char *rest = copy; rest && shown < MESSAGES_SHOWN;) {
        char *message = text_trim(strsep(&rest, "\n"));
        if (!*message || strstr(message, "warning:") || strstr(message, "error:    "))
            continue;
        /* Mesa writes "0:LINE(COLUMN): error: ...". */
        int line = 0;
        int skip = 0;
        sscanf(message, "%*d:%9d(%*d): %n", &line, &skip);
        first_line = shown ? first_line : line;
        error_append(error, "%s", shown++ ? LINE_BREAK : "");
        append_place(source, skip ? line : 0, error);
        error_append(error, "%s", explain_fault(source, message + skip));
    }
    if (!shown) {
        append_place(source, 0, error);
        error_append(error, "the driver refused the shader and gave no reason");
    }
    blame_foreign_character(source, first_line, error);
    return first_line;
}
