/* What a shader's code uses and declares, which is how its dialect is known. */
#pragma once

#include "base/names.h"
#include "glsl/tokens.h"

enum storage { STORAGE_OTHER, STORAGE_UNIFORM, STORAGE_INPUT, STORAGE_OUTPUT, STORAGE_FUNCTION };

/* A name that is declared outside any function. */
struct global {
    char *name, *type;
    enum storage storage;
    bool is_array;
    char *initial; /* what follows a uniform's '=', or NULL */
};

struct survey {
    struct token *names; /* every living one, sorted; they point into the text */
    int name_count;
    struct global *globals;
    int global_count;
};

/* The text must outlive the survey. */
void survey_take(struct survey *survey, const char *text);
void survey_finish(struct survey *survey);

bool survey_uses(const struct survey *survey, const char *name);
int survey_count(const struct survey *survey, const char *name);
/* `names` are separated by spaces. Whether any is used and not declared. */
bool survey_lacks_any(const struct survey *survey, const char *names);
bool survey_wants_derivatives(const struct survey *survey);
const struct global *survey_global(const struct survey *survey, const char *name);
const struct global *survey_output(const struct survey *survey);
/* Whether it is used and not declared. */
bool survey_lacks(const struct survey *survey, const char *name);
/* It has mainImage and no main of its own. */
bool survey_is_shadertoy(const struct survey *survey);
