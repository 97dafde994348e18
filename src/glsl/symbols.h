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
    bool is_unsure; /* as its name's token is */
    char *initial;  /* what follows its '=', or NULL */
};

struct symbols {
    struct token *names; /* all but those in dead code, sorted; they point into the text */
    int name_count;
    struct global *globals;
    int global_count;
    struct token *macros; /* the name in each #define that is not dead code */
    int macro_count;
};

/* The text must outlive the symbols. */
void symbols_scan(struct symbols *symbols, const char *text);
void symbols_finish(struct symbols *symbols);

bool symbols_use(const struct symbols *symbols, const char *name);
/* Whether it is used anywhere but in its declaration. */
bool symbols_read(const struct symbols *symbols, const char *name);
/* `names` are separated by spaces. Whether any is used and not declared. */
bool symbols_lack_any(const struct symbols *symbols, const char *names);
bool symbols_need_derivatives(const struct symbols *symbols);
const struct global *symbols_global(const struct symbols *symbols, const char *name);
const struct global *symbols_output(const struct symbols *symbols);
/* Whether it is used and not declared. */
bool symbols_lack(const struct symbols *symbols, const char *name);
/* The expression with the shader's macros and globals replaced by their values, as far as a few
 * dozen replacements go. The caller frees it. */
char *symbols_expand(const struct symbols *symbols, const char *expression);
/* It has mainImage and no main of its own. */
bool symbols_are_shadertoy(const struct symbols *symbols);
