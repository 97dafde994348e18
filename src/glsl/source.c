#include "glsl/source.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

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

static int file_number(struct source *source, const char *path)
{
    for (int i = 0; i < source->files.count; i++)
        if (!strcmp(source->files.items[i], path))
            return i;
    strings_add(&source->files, path);
    return source->files.count - 1;
}

/* Turns comments into spaces, so that nothing in one is taken for a directive. */
static void blank_comments(char *text)
{
    while ((text = strchr(text, '/'))) {
        char *end = text + 1;
        if (text[1] == '/') {
            end = strchrnul(text, '\n');
        } else if (text[1] == '*') {
            end = strstr(text + 2, "*/");
            if (!end)
                return; /* for the compiler to report */
            end += 2;
        }
        for (char *at = text; end > text + 1 && at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
        text = end;
    }
}

/* If the line is this directive, returns what follows its name. */
static char *directive(char *line, const char *name)
{
    line += text_blank_span(line);
    if (*line++ != '#')
        return NULL;
    line += text_blank_span(line);
    return text_starts_with(line, name) ? text_trim(line + strlen(name)) : NULL;
}

static char *find_included(const struct inclusion *from, char *argument, struct error *error)
{
    size_t length = strlen(argument);
    while (length && strchr("; \t", argument[length - 1])) /* some tools want a semicolon */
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
    int number = file_number(source, path);
    AUTO_FREE char *guard = xasprintf("#ifndef MP_FILE_%d\n#define MP_FILE_%d\n", number, number);
    source_add_text(source, guard);
    if (!expand(source, &(struct inclusion){from->includer, path, NULL, from, from->depth + 1},
                error))
        return false;
    source_add_text(source, "#endif\n");
    return true;
}

/* #version is dropped, because the engine chooses it. Each extension becomes optional, so that a
 * missing one is reported where it is used. */
static void add_line(struct source *source, char *line)
{
    const char *extension = directive(line, "extension");
    if (extension)
        buffer_printf(&source->extensions, "#extension %.*s : enable\n",
                      (int)strcspn(extension, ": \t"), extension);
    if (!extension && !directive(line, "version"))
        buffer_add(&source->text, line, strlen(line));
    buffer_add(&source->text, "\n", 1);
    source->lines++;
}

static bool expand(struct source *source, const struct inclusion *inclusion, struct error *error)
{
    AUTO_FREE char *text =
        inclusion->text ? xstrdup(inclusion->text) : text_read_file(inclusion->path, error);
    if (!text)
        return false;
    if (source->text.length + strlen(text) > SOURCE_LIMIT)
        return fail(error, "%s: with its #includes the shader is over the limit of %d KB",
                    inclusion->path, SOURCE_LIMIT / 1024);
    blank_comments(text);

    int file = file_number(source, inclusion->path);
    start_span(source, file, 1);
    char *rest = text;
    for (int number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        if (!directive(line, "include")) /* a file's name may have any blank in it */
            text_simplify_blanks(line);
        char *argument = directive(line, "include");
        if (!argument) {
            add_line(source, line);
            continue;
        }
        if (++source->includes > INCLUDE_LIMIT)
            return fail(error, "%s:%d: more than the limit of %d #includes in all", inclusion->path,
                        number, INCLUDE_LIMIT);
        AUTO_FREE char *path = find_included(inclusion, argument, error);
        if (!path)
            return fail(error, "%s:%d: %s", inclusion->path, number, error->text);
        if (!expand_guarded(source, inclusion, path, error))
            return false;
        start_span(source, file, number + 1);
    }
    return true;
}

bool source_add_code(struct source *source, struct code code, struct includer includer,
                     struct error *error)
{
    return expand(source, &(struct inclusion){includer, code.path, code.text, NULL, 0}, error);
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
    free(source->spans);
    *source = (struct source){0};
}
