#include "glsl/survey.h"

#include <string.h>

#include "base/memory.h"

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

static void read_name(struct survey *survey, struct statement *statement, struct token name)
{
    if (token_is_among(name, "uniform varying in out const highp mediump lowp precision layout "
                             "struct invariant") ||
        (!statement->type.length && token_is_among(name, "flat smooth"))) {
        note_qualifier(statement, name);
    } else if (!statement->type.length) {
        statement->type = name;
    } else if (!statement->initial) {
        statement->last = APPEND(survey->globals, survey->global_count);
        *statement->last =
            (struct global){text_of(name), text_of(statement->type), .storage = statement->storage};
    }
}

static void read_outer_token(struct survey *survey, struct statement *statement, struct token token)
{
    struct global *last = statement->last;
    bool follows_name = last && !statement->initial && token_is_name(statement->previous);
    if (token_is_name(token)) {
        read_name(survey, statement, token);
    } else if (token_is(token, "(") && follows_name) {
        last->storage = STORAGE_FUNCTION;
    } else if (token_is(token, "[") && follows_name) {
        last->is_array = true;
    } else if (token_is(token, "=") && !statement->initial) {
        statement->initial = token.start + 1;
    } else if (token_is_among(token, ", ;")) {
        if (last && statement->initial && last->storage == STORAGE_UNIFORM && !last->initial)
            last->initial =
                xasprintf("%.*s", (int)(token.start - statement->initial), statement->initial);
        statement->initial = NULL;
    }
    statement->previous = token;
    if (token_is_among(token, "; }"))
        *statement = (struct statement){0};
}

void survey_take(struct survey *survey, const char *text)
{
    *survey = (struct survey){0};
    struct tokens tokens;
    struct statement statement = {.previous.start = ""};
    tokens_start(&tokens, text);
    for (struct token token; (token = tokens_next(&tokens)).length;) {
        if (token.is_dead)
            continue;
        if (token_is_name(token))
            *APPEND(survey->names, survey->name_count) = token;
        if (!token.in_directive && token.depth == 0)
            read_outer_token(survey, &statement, token);
    }
    if (survey->name_count)
        qsort(survey->names, survey->name_count, sizeof *survey->names, compare_names);
}

void survey_finish(struct survey *survey)
{
    for (int i = 0; i < survey->global_count; i++) {
        free(survey->globals[i].name);
        free(survey->globals[i].type);
        free(survey->globals[i].initial);
    }
    free(survey->globals);
    free(survey->names);
    *survey = (struct survey){0};
}

bool survey_uses(const struct survey *survey, const char *name)
{
    struct token key = {.start = name, .length = (int)strlen(name)};
    return survey->name_count &&
           bsearch(&key, survey->names, survey->name_count, sizeof key, compare_names);
}

int survey_count(const struct survey *survey, const char *name)
{
    int count = 0;
    for (int i = 0; i < survey->name_count; i++)
        count += token_is(survey->names[i], name);
    return count;
}

const struct global *survey_global(const struct survey *survey, const char *name)
{
    for (int i = 0; i < survey->global_count; i++)
        if (!strcmp(survey->globals[i].name, name))
            return &survey->globals[i];
    return NULL;
}

const struct global *survey_output(const struct survey *survey)
{
    for (int i = 0; i < survey->global_count; i++)
        if (survey->globals[i].storage == STORAGE_OUTPUT)
            return &survey->globals[i];
    return NULL;
}

bool survey_lacks(const struct survey *survey, const char *name)
{
    return survey_uses(survey, name) && !survey_global(survey, name);
}

bool survey_lacks_any(const struct survey *survey, const char *names)
{
    struct tokens tokens;
    tokens_start(&tokens, names);
    for (struct token word; (word = tokens_next(&tokens)).length;) {
        AUTO_FREE char *name = text_of(word);
        if (survey_lacks(survey, name))
            return true;
    }
    return false;
}

bool survey_wants_derivatives(const struct survey *survey)
{
    return survey_lacks_any(survey, "dFdx dFdy fwidth");
}

bool survey_is_shadertoy(const struct survey *survey)
{
    const struct global *main_function = survey_global(survey, "main");
    return survey_uses(survey, "mainImage") &&
           !(main_function && main_function->storage == STORAGE_FUNCTION);
}
