#include "glsl/source.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "glsl/tokens.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"

/* A file being expanded, and the chain of files that included it. */
struct inclusion {
    struct includer includer;
    const char *path;
    const char *text; /* if it is already read */
    const struct inclusion *parent;
    int depth;
};

static bool expand(struct source *source, const struct inclusion *inclusion, struct error *error);

static void start_span(struct source *source, int file, int line)
{
    *APPEND(source->spans, source->span_count) =
        (struct source_span){source->lines + 1, file, line};
}

void source_add_text(struct source *source, const char *text)
{
    start_span(source, NO_FILE, 0);
    buffer_add(&source->text, text, strlen(text));
    for (; *text; text++)
        source->lines += *text == '\n';
}

static int number_in(struct strings *strings, const char *text)
{
    if (strings_index(strings, text) < 0)
        strings_add(strings, text);
    return strings_index(strings, text);
}

/* NULL if the comment never ends. A backslash carries a // comment on to the next line. */
static const char *comment_end(const char *text)
{
    if (text[1] == '*') {
        const char *end = strstr(text + 2, "*/");
        return end ? end + 2 : NULL;
    }
    do
        text = strchrnul(text + 1, '\n');
    while (*text && text[-1] == '\\');
    return text;
}

char *source_without_comments(const char *text)
{
    struct buffer out = {0};
    bool in_directive = text[text_blank_span(text)] == '#';
    for (const char *at = text; *at;) {
        if (*at != '/' || (at[1] != '/' && at[1] != '*')) {
            if (*at == '\n' && (at == text || at[-1] != '\\'))
                in_directive = at[1 + strspn(at + 1, " \t")] == '#';
            size_t plain = 1 + strcspn(at + 1, "/\n");
            buffer_add(&out, at, plain);
            at += plain;
            continue;
        }
        const char *end = comment_end(at);
        if (!end) {
            buffer_add(&out, at, strlen(at)); /* for the compiler to report */
            break;
        }
        bool goes_on = in_directive && !strchr("\n", end[strspn(end, " \t")]);
        for (; at < end; at++) {
            const char *blank = *at != '\n' ? " " : goes_on ? "\\\n" : "\n";
            buffer_add(&out, blank, strlen(blank));
        }
    }
    buffer_add(&out, "", 0);
    return out.data;
}

/* Returns the name of the line's directive, which is empty if it has none. */
static struct token directive_in(const char *line)
{
    line += text_blank_span(line);
    if (*line++ != '#')
        return (struct token){.start = ""};
    line += text_blank_span(line);
    return (struct token){.start = line, .length = (int)strspn(line, NAME_LETTERS)};
}

static char *find_included(const struct inclusion *from, char *argument, struct error *error)
{
    size_t length = strlen(argument);
    while (length && strchr("; \t\\", argument[length - 1])) /* some tools want a semicolon */
        length--;
    char close = *argument == '<' ? '>' : '"';
    if (length < 3 || !strchr("\"<", *argument) || argument[length - 1] != close) {
        error_set(error, "write #include \"FILE\", with straight quotes");
        return NULL;
    }
    if (from->depth == INCLUDE_DEPTH_LIMIT) {
        error_set(error, "#include goes more than %d files deep", INCLUDE_DEPTH_LIMIT);
        return NULL;
    }
    argument[length - 1] = '\0';
    char *path = from->includer.find(from->includer.context, from->path, argument + 1, error);
    for (const struct inclusion *outer = from; path && outer; outer = outer->parent) {
        AUTO_FREE char *real = realpath(outer->path, NULL);
        if (real && !strcmp(real, path)) {
            error_set(error, "'%s' includes itself; take one #include out", argument + 1);
            free(path);
            return NULL;
        }
    }
    return path;
}

/* A guard, not a skip, makes each file count once: the first #include may lie in a false #if. */
static bool expand_guarded(struct source *source, const struct inclusion *from, const char *path,
                           struct error *error)
{
    int number = number_in(&source->files, path);
    AUTO_FREE char *guard = xasprintf("#ifndef MP_FILE_%d\n#define MP_FILE_%d\n", number, number);
    source_add_text(source, guard);
    if (!expand(source, &(struct inclusion){from->includer, path, NULL, from, from->depth + 1},
                error))
        return false;
    source_add_text(source, "#endif\n");
    return true;
}

static void add_line(struct source *source, const char *line)
{
    buffer_add(&source->text, line, strlen(line));
    buffer_add(&source->text, "\n", 1);
    source->lines++;
}

/* A mistake in a group that an #if skips is no mistake, and only the compiler knows which those
 * are. */
static void add_fault(struct source *source, const char *message)
{
    buffer_printf(&source->text, "#error " FAULT_PREFIX "%d\n",
                  number_in(&source->faults, message));
    source->lines++;
}

/* Each extension becomes optional, so that a missing one is reported where it is used. */
static void add_extension(struct source *source, const char *argument)
{
    struct token name = {.start = argument, .length = (int)strspn(argument, NAME_LETTERS)};
    if (token_is_name(name) && !token_is(name, "all"))
        buffer_printf(&source->extensions, "#extension %.*s : enable\n", name.length, name.start);
    add_line(source, "");
}

/* Mesa refuses these faults even in a group that is skipped, where a browser ignores them. */
static void add_directive(struct source *source, struct token name, const char *argument, int file,
                          int number)
{
    AUTO_FREE char *bare = xasprintf("#%.*s", name.length, name.start);
    bool is_one_name = *argument && !isdigit((unsigned char)*argument) &&
                       !argument[strspn(argument, NAME_LETTERS)];
    bool is_whole = !text_ends_with(argument, "\\");
    if (token_is_among(name, "ifdef ifndef") && is_whole && !is_one_name) {
        add_fault(source, "write one name after #ifdef or #ifndef, or else use #if");
        source_add_text(source, "#if 0\n");
    } else if (token_is_among(name, "else endif") && is_whole && *argument) {
        add_line(source, bare);
        start_span(source, file, number);
        add_fault(source, "write nothing after #else or #endif; for another condition, use #elif");
    } else if (!token_is_among(name,
                               "define undef if ifdef ifndef elif else endif error pragma line")) {
        add_fault(source,
                  "GLSL has no such directive; correct its spelling, as in #elif or #endif");
        return;
    } else {
        buffer_printf(&source->text, "%s %s\n", bare, argument);
        source->lines++;
        return;
    }
    start_span(source, file, number + 1);
}

static bool add_included(struct source *source, const struct inclusion *from, char *argument,
                         int number, struct error *error)
{
    if (++source->includes > INCLUDE_LIMIT)
        return fail(error, "%s:%d: more than the limit of %d #includes in all", from->path, number,
                    INCLUDE_LIMIT);
    AUTO_FREE char *path = find_included(from, argument, error);
    if (path && source->only_lists && strings_index(&source->files, path) >= 0)
        return true;
    if (path)
        return expand_guarded(source, from, path, error);
    if (source->nesting <= 0)
        return fail(error, "%s:%d: %s", from->path, number, error->text);
    add_fault(source, error->text);
    return true;
}

static bool expand(struct source *source, const struct inclusion *inclusion, struct error *error)
{
    AUTO_FREE char *read = inclusion->text ? NULL : text_read_file(inclusion->path, error);
    if (!inclusion->text && !read)
        return false;
    AUTO_FREE char *text = source_without_comments(read ? read : inclusion->text);
    if (source->text.length + strlen(text) > SOURCE_LIMIT)
        return fail(error, "%s: with its #includes the shader is over the limit of %d KB",
                    inclusion->path, SOURCE_LIMIT / 1024);

    int file = number_in(&source->files, inclusion->path);
    start_span(source, file, 1);
    char *rest = text;
    bool continues = false;
    for (int number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        if (!token_is(directive_in(line), "include")) /* a file's name may have any blank in it */
            text_simplify_blanks(line);
        struct token name = directive_in(continues ? "" : line);
        continues = text_ends_with(line, "\\");
        char *argument = name.length ? text_trim((char *)name.start + name.length) : NULL;
        if (!argument) {
            add_line(source, line);
        } else if (text_starts_with(name.start, "version")) { /* the engine chooses it */
            add_line(source, "");
        } else if (token_is(name, "extension")) {
            add_extension(source, argument);
        } else if (token_is(name, "include")) {
            if (!add_included(source, inclusion, argument, number, error))
                return false;
            start_span(source, file, number + 1);
        } else {
            source->nesting += token_is_among(name, "if ifdef ifndef") - token_is(name, "endif");
            add_directive(source, name, argument, file, number);
        }
    }
    return true;
}

bool source_add_code(struct source *source, struct code code, struct includer includer,
                     struct error *error)
{
    return expand(source, &(struct inclusion){includer, code.path, code.text, NULL, 0}, error);
}

bool source_list_files(struct strings *files, struct code code, struct includer includer,
                       struct error *error)
{
    struct source source = {.files = *files, .only_lists = true};
    bool ok = source_add_code(&source, code, includer, error);
    *files = source.files;
    source.files = (struct strings){0};
    source_finish(&source);
    return ok;
}

char *source_text(const struct source *source)
{
    return xasprintf("%s#line 1\n%s", source->preamble.data, source->text.data);
}

void source_finish(struct source *source)
{
    buffer_finish(&source->preamble);
    buffer_finish(&source->text);
    buffer_finish(&source->extensions);
    strings_finish(&source->files);
    strings_finish(&source->faults);
    free(source->spans);
    *source = (struct source){0};
}
