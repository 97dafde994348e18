#include "glsl/symbols.h"

#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

/* No type that matters has a longer name. Without these limits, one long statement of a 1 MB shader
 * could fill any memory. */
enum { TYPE_LENGTH_LIMIT = 32, GLOBAL_LIMIT = 16384 };
enum { REPLACEMENT_LIMIT = 48, VALUE_LENGTH_LIMIT = 1024 };

/* Where the reading of a statement outside any function has got to. */
struct statement {
    enum storage storage;
    struct token type, previous;
    struct global *last; /* that it declared */
    const char *initial; /* the start of that one's initialiser */
};

static char *text_of(struct token token)
{
    return xasprintf("%.*s", token.length, token.start);
}

static int compare_names(const void *left, const void *right)
{
    const struct token *a = left;
    const struct token *b = right;
    return a->length != b->length ? a->length - b->length : memcmp(a->start, b->start, a->length);
}

static void note_qualifier(struct statement *statement, struct token word)
{
    if (token_is(word, "uniform"))
        statement->storage = STORAGE_UNIFORM;
    else if (token_is_among(word, "varying in"))
        statement->storage = STORAGE_INPUT;
    else if (token_is(word, "out"))
        statement->storage = STORAGE_OUTPUT;
}

static void read_name(struct symbols *symbols, struct statement *statement, struct token name)
{
    if (token_is_among(name, "uniform varying in out const highp mediump lowp precision layout "
                             "struct invariant") ||
        (!statement->type.length && token_is_among(name, "flat smooth"))) {
        note_qualifier(statement, name);
    } else if (!statement->type.length) {
        statement->type = name;
        statement->type.length = MIN(name.length, TYPE_LENGTH_LIMIT);
    } else if (symbols->global_count == GLOBAL_LIMIT) {
        statement->last = NULL;
    } else if (!statement->initial) {
        statement->last = APPEND(symbols->globals, symbols->global_count);
        *statement->last =
            (struct global){text_of(name), text_of(statement->type), .storage = statement->storage,
                            .is_unsure = name.is_unsure};
    }
}

static void read_outer_token(struct symbols *symbols, struct statement *statement,
                             struct token token)
{
    struct global *last = statement->last;
    bool follows_name = last && !statement->initial && token_is_name(statement->previous);
    if (token_is_name(token)) {
        read_name(symbols, statement, token);
    } else if (token_is(token, "(") && follows_name) {
        last->storage = STORAGE_FUNCTION;
    } else if (token_is(token, "[") && follows_name) {
        last->is_array = true;
    } else if (token_is(token, "=") && !statement->initial) {
        statement->initial = token.start + 1;
    } else if (token_is_among(token, ", ;")) {
        if (last && statement->initial && !last->initial)
            last->initial =
                xasprintf("%.*s", (int)(token.start - statement->initial), statement->initial);
        statement->initial = NULL;
    }
    statement->previous = token;
    if (token_is_among(token, "; }"))
        *statement = (struct statement){0};
}

void symbols_scan(struct symbols *symbols, const char *text)
{
    *symbols = (struct symbols){0};
    struct tokens tokens;
    struct statement statement = {.previous.start = ""};
    tokens_start(&tokens, text);
    struct token last = {.start = ""};
    for (struct token token; (token = tokens_next(&tokens)).length; last = token) {
        if (token.is_dead)
            continue;
        if (last.in_directive && token_is(last, "define"))
            *APPEND(symbols->macros, symbols->macro_count) = token;
        if (token_is_name(token))
            *APPEND(symbols->names, symbols->name_count) = token;
        if (!token.in_directive && token.depth == 0)
            read_outer_token(symbols, &statement, token);
    }
    if (symbols->name_count)
        qsort(symbols->names, symbols->name_count, sizeof *symbols->names, compare_names);
}

void symbols_finish(struct symbols *symbols)
{
    for (int i = 0; i < symbols->global_count; i++) {
        free(symbols->globals[i].name);
        free(symbols->globals[i].type);
        free(symbols->globals[i].initial);
    }
    free(symbols->globals);
    free(symbols->names);
    free(symbols->macros);
    *symbols = (struct symbols){0};
}

bool symbols_use(const struct symbols *symbols, const char *name)
{
    struct token key = {.start = name, .length = (int)strlen(name)};
    return symbols->name_count &&
           bsearch(&key, symbols->names, symbols->name_count, sizeof key, compare_names);
}

bool symbols_read(const struct symbols *symbols, const char *name)
{
    int count = 0;
    for (int i = 0; i < symbols->name_count; i++)
        count += token_is(symbols->names[i], name);
    return count > (symbols_global(symbols, name) != NULL);
}

const struct global *symbols_global(const struct symbols *symbols, const char *name)
{
    for (int i = 0; i < symbols->global_count; i++)
        if (!strcmp(symbols->globals[i].name, name))
            return &symbols->globals[i];
    return NULL;
}

const struct global *symbols_output(const struct symbols *symbols)
{
    for (int i = 0; i < symbols->global_count; i++)
        if (symbols->globals[i].storage == STORAGE_OUTPUT)
            return &symbols->globals[i];
    return NULL;
}

bool symbols_lack(const struct symbols *symbols, const char *name)
{
    return symbols_use(symbols, name) && !symbols_global(symbols, name);
}

bool symbols_lack_any(const struct symbols *symbols, const char *names)
{
    struct tokens tokens;
    tokens_start(&tokens, names);
    for (struct token word; (word = tokens_next(&tokens)).length;) {
        AUTO_FREE char *name = text_of(word);
        if (symbols_lack(symbols, name))
            return true;
    }
    return false;
}

bool symbols_need_derivatives(const struct symbols *symbols)
{
    return symbols_lack_any(symbols, "dFdx dFdy fwidth");
}

/* NULL if the name has no value, or if an #if that is too hard to follow may choose it. */
static char *value_of(const struct symbols *symbols, struct token name)
{
    const char *body = NULL;
    for (int i = 0; i < symbols->macro_count; i++) {
        if (!tokens_equal(symbols->macros[i], name))
            continue;
        if (body || symbols->macros[i].is_unsure)
            return NULL;
        body = symbols->macros[i].start + name.length;
    }
    if (body)
        return *body == '(' ? NULL : xasprintf("%.*s", (int)strcspn(body, "\n"), body);
    AUTO_FREE char *text = text_of(name);
    const struct global *global = symbols_global(symbols, text);
    if (!global || !global->initial || global->is_unsure)
        return NULL;
    return xasprintf("%s(%s)", global->type, global->initial);
}

static void add_expanded(struct buffer *out, const struct symbols *symbols, const char *text,
                         int *lookups)
{
    struct tokens tokens;
    tokens_start(&tokens, text);
    for (struct token token; (token = tokens_next(&tokens)).length;) {
        if (!token_is_name(token) || ++*lookups > REPLACEMENT_LIMIT)
            continue;
        AUTO_FREE char *value = value_of(symbols, token);
        if (!value || strlen(value) > VALUE_LENGTH_LIMIT)
            continue;
        buffer_add(out, text, token.start - text);
        add_expanded(out, symbols, value, lookups);
        text = token.start + token.length;
    }
    buffer_add(out, text, strlen(text));
}

char *symbols_expand(const struct symbols *symbols, const char *expression)
{
    struct buffer out = {0};
    add_expanded(&out, symbols, expression, &(int){0});
    return out.data;
}

bool symbols_are_shadertoy(const struct symbols *symbols)
{
    const struct global *main_function = symbols_global(symbols, "main");
    return symbols_use(symbols, "mainImage") &&
           !(main_function && main_function->storage == STORAGE_FUNCTION);
}
