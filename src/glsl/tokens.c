#include "glsl/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { UNKNOWN = -1 };

static bool is_word_letter(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

bool token_is(struct token token, const char *text)
{
    return !strncmp(token.start, text, token.length) && !text[token.length];
}

bool tokens_equal(struct token a, struct token b)
{
    return a.length == b.length && !memcmp(a.start, b.start, a.length);
}

bool token_is_number(struct token token)
{
    return token.length &&
           isdigit((unsigned char)token.start[token.length > 1 && *token.start == '.']);
}

bool token_is_name(struct token token)
{
    return token.length && is_word_letter(*token.start) && !token_is_number(token);
}

bool token_is_among(struct token token, const char *words)
{
    while (*words) {
        int length = (int)strcspn(words, " ");
        if (length == token.length && !memcmp(words, token.start, length))
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

static struct token lex(const char *text)
{
    text += strspn(text, " \t");
    const char *end = text;
    bool number = isdigit((unsigned char)text[*text == '.']);
    while (is_word_letter(*end) || (number && *end == '.'))
        end++;
    return (struct token){.start = text, .length = end > text ? (int)(end - text) : *text != '\0'};
}

static struct token after(struct token token)
{
    return lex(token.start + token.length);
}

static bool ends_line(struct token token)
{
    return !token.length || *token.start == '\n';
}

static struct macro *find_macro(struct tokens *tokens, struct token name)
{
    for (int i = 0; i < tokens->macro_count; i++) {
        struct macro *macro = &tokens->macros[i];
        if (tokens_equal(macro->name, name))
            return macro;
    }
    return NULL;
}

static int is_defined(struct tokens *tokens, struct token name)
{
    if (find_macro(tokens, name) ||
        token_is_among(name, "GL_ES HW_PERFORMANCE GL_FRAGMENT_PRECISION_HIGH"))
        return true;
    bool is_the_compilers = !strncmp(name.start, "GL_", 3) || !strncmp(name.start, "__", 2);
    return is_the_compilers || tokens->macro_count == MACRO_MEMORY ? UNKNOWN : false;
}

bool tokens_may_be_macro(struct tokens *tokens, struct token token)
{
    return token_is_name(token) && is_defined(tokens, token) != false;
}

/* Of a condition that is one term, perhaps negated: 0, NAME or defined(NAME). */
static int truth_of(struct tokens *tokens, struct token term)
{
    bool negated = token_is(term, "!");
    term = negated ? after(term) : term;
    int truth = UNKNOWN;
    if (token_is(term, "defined")) {
        bool bracketed = token_is(after(term), "(");
        term = bracketed ? after(after(term)) : after(term);
        truth = is_defined(tokens, term);
        term = bracketed ? after(term) : term;
    } else if (token_is_number(term)) {
        truth = !token_is(term, "0");
    } else if (find_macro(tokens, term)) {
        truth = find_macro(tokens, term)->truth;
    }
    return truth == UNKNOWN || !ends_line(after(term)) ? UNKNOWN : truth != negated;
}

static bool is_dead(const struct tokens *tokens)
{
    for (int i = 0; i < MIN(tokens->nesting, CONDITION_DEPTH); i++)
        if (tokens->conditions[i].dead)
            return true;
    return false;
}

static void enter_branch(struct tokens *tokens, int truth)
{
    if (!tokens->nesting || tokens->nesting > CONDITION_DEPTH)
        return;
    struct condition *condition = &tokens->conditions[tokens->nesting - 1];
    condition->dead = condition->settled || truth == false;
    condition->settled |= truth == true;
    tokens->has_met_harder |= truth == UNKNOWN && !is_dead(tokens);
}

static void follow_directive(struct tokens *tokens, struct token word)
{
    struct token operand = after(word);
    if (token_is_among(word, "if ifdef ifndef") && tokens->nesting++ < CONDITION_DEPTH)
        tokens->conditions[tokens->nesting - 1] = (struct condition){0};

    if (token_is_among(word, "if elif")) {
        enter_branch(tokens, truth_of(tokens, operand));
    } else if (token_is_among(word, "ifdef ifndef")) {
        int defined = is_defined(tokens, operand);
        enter_branch(tokens, defined == UNKNOWN ? UNKNOWN : defined == token_is(word, "ifdef"));
    } else if (token_is(word, "else")) {
        enter_branch(tokens, true);
    } else if (token_is(word, "line") && token_is_number(operand) && !is_dead(tokens)) {
        tokens->line = (int)MIN(strtol(operand.start, NULL, 10), 1 << 24) - 1;
    } else if (token_is(word, "endif")) {
        tokens->nesting -= tokens->nesting > 0;
    } else if (token_is_among(word, "define undef") && !is_dead(tokens)) {
        struct macro *known = find_macro(tokens, operand);
        if (known)
            *known = tokens->macros[--tokens->macro_count];
        struct macro macro = {operand, known ? UNKNOWN : truth_of(tokens, after(operand))};
        if (token_is(word, "define") && tokens->macro_count < MACRO_MEMORY)
            tokens->macros[tokens->macro_count++] = macro;
    }
}

void tokens_start(struct tokens *tokens, const char *text)
{
    tokens->rest = text;
    tokens->line = 1;
    tokens->depth = tokens->nesting = tokens->macro_count = 0;
    tokens->in_directive = tokens->has_met_harder = false;
    tokens->at_line_start = true;
}

static void skip_space(struct tokens *tokens)
{
    for (;; tokens->rest++) {
        if (!strncmp(tokens->rest, "\\\n", 2)) {
            tokens->rest++;
            tokens->line++;
        } else if (*tokens->rest == '\n') {
            tokens->line++;
            tokens->in_directive = false;
            tokens->at_line_start = true;
        } else if (!isspace((unsigned char)*tokens->rest)) {
            return;
        }
    }
}

struct token tokens_next(struct tokens *tokens)
{
    skip_space(tokens);
    struct token token = lex(tokens->rest);
    tokens->rest += token.length;
    if (tokens->at_line_start && token_is(token, "#")) {
        tokens->in_directive = true;
        follow_directive(tokens, after(token));
    }
    tokens->at_line_start = false;
    token.line = tokens->line;
    token.in_directive = tokens->in_directive;
    token.is_dead = is_dead(tokens);
    token.is_unsure = tokens->nesting && tokens->has_met_harder;

    bool is_code = token.length && !token.in_directive && !token.is_dead;
    if (is_code && strchr(")]}", *token.start))
        tokens->depth -= tokens->depth > 0;
    token.depth = tokens->depth;
    if (is_code && strchr("([{", *token.start))
        tokens->depth++;
    return token;
}

struct token tokens_next_code(struct tokens *tokens)
{
    struct token token;
    do
        token = tokens_next(tokens);
    while (token.length && (token.in_directive || token.is_dead));
    return token;
}
