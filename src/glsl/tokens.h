/* GLSL as tokens. The text must have no comments; source.c has blanked them. */
#pragma once

#include "base/util.h"

enum { CONDITION_DEPTH = 32, MACRO_MEMORY = 256 };

struct token {
    const char *start;
    int length; /* 0 at the end */
    int line;
    int depth; /* in brackets of any kind; a bracket itself counts as outside */
    bool in_directive;
    bool is_dead;   /* it lies in a branch of an #if that is certainly not taken */
    bool is_unsure; /* in an #if at or after one that is too hard to follow, so it may be skipped */
};

struct tokens {
    const char *rest;
    int line, depth;
    bool in_directive, at_line_start;

    /* Enough of the preprocessor to follow simple conditions. Both branches of a harder one count
     * as live. */
    struct condition {
        bool dead, settled;
    } conditions[CONDITION_DEPTH];
    int nesting;
    bool has_met_harder;
    struct macro {
        struct token name;
        int truth;
    } macros[MACRO_MEMORY];
    int macro_count;
};

void tokens_start(struct tokens *tokens, const char *text);
struct token tokens_next(struct tokens *tokens);
/* The next that is code: not dead, and in no directive. */
struct token tokens_next_code(struct tokens *tokens);
bool tokens_may_be_macro(struct tokens *tokens, struct token token);

bool token_is(struct token token, const char *text);
bool tokens_equal(struct token a, struct token b);
bool token_is_name(struct token token);
bool token_is_number(struct token token);
/* `words` are separated by spaces. */
bool token_is_among(struct token token, const char *words);
