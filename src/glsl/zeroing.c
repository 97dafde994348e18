#include "glsl/zeroing.h"

#include <string.h>

#include "base/memory.h"
#include "glsl/rewrite.h"

/* The second keeps what is added in proportion to the text. */
enum { TYPE_LIMIT = 128, WORDS_LIMIT = 64 };

static const char plain_types[] =
    "float vec2 vec3 vec4 int ivec2 ivec3 ivec4 uint uvec2 uvec3 uvec4 bool bvec2 bvec3 bvec4 mat2 "
    "mat3 mat4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4";
static const char precisions[] = "highp mediump lowp";

enum kind { NOT_A_TYPE, PLAIN_TYPE, STRUCT_TYPE };

struct zeroing {
    struct edit edit;
    struct token *tokens; /* those outside dead code, padded with empty ones on both sides */
    int count;
    struct own_type {
        struct token name;
        enum kind kind;
    } types[TYPE_LIMIT]; /* structs that have an mp_zero, and macros that stand for a type */
    int type_count, init_functions;
};

/* One name of a declaration. */
struct variable {
    struct token type, name;
    enum kind kind;
    struct token size; /* all that is between an array's brackets; otherwise its start is NULL */
};

static enum kind kind_of(const struct zeroing *zeroing, struct token name)
{
    for (int i = zeroing->type_count - 1; i >= 0; i--)
        if (tokens_equal(zeroing->types[i].name, name))
            return zeroing->types[i].kind;
    return token_is_among(name, plain_types) ? PLAIN_TYPE : NOT_A_TYPE;
}

static void add_type(struct zeroing *zeroing, struct token name, enum kind kind)
{
    if (zeroing->type_count < TYPE_LIMIT && name.length <= WORDS_LIMIT)
        zeroing->types[zeroing->type_count++] = (struct own_type){name, kind};
}

/* Whether it goes on from the token before: both are code, or both are of one directive. */
static bool goes_on(const struct token *at)
{
    return at->length && !token_is(*at, "#") && at->in_directive == at[-1].in_directive;
}

/* Returns the first of `ends` outside any brackets that open on the way, or where that breaks off.
 */
static const struct token *skip_to(const struct token *at, const char *ends)
{
    for (int depth = 0; goes_on(at) && depth >= 0 && (depth || !token_is_among(*at, ends)); at++)
        depth += token_is_among(*at, "( [ {") - token_is_among(*at, ") ] }");
    return at;
}

static const struct token *read_size(const struct token *at, struct token *size)
{
    if (!goes_on(at) || !token_is(*at, "["))
        return at;
    const struct token *end = skip_to(at + 1, "]");
    if (!goes_on(end) || end->line != at->line || end->start - at->start > WORDS_LIMIT)
        return at;
    *size = (struct token){.start = at->start + 1, .length = (int)(end->start - at->start - 1)};
    return end + 1;
}

/* Reads `NAME` or `NAME[SIZE]`, and returns what follows; or NULL. */
static const struct token *read_variable(const struct zeroing *zeroing, const struct token *at,
                                         struct variable *variable)
{
    if (!goes_on(at) || !token_is_name(*at) || kind_of(zeroing, *at) != NOT_A_TYPE)
        return NULL;
    variable->name = *at;
    at = read_size(at + 1, &variable->size);
    return goes_on(at) ? at : NULL;
}

static const struct token *read_type(const struct zeroing *zeroing, const struct token *at,
                                     struct variable *variable)
{
    *variable = (struct variable){.type = *at, .kind = kind_of(zeroing, *at)};
    return variable->kind == NOT_A_TYPE ? NULL : read_size(at + 1, &variable->size);
}

static void add_statement(struct buffer *statements, const char *owner, const struct variable *of)
{
    if (of->size.start && !of->size.length)
        return;
    if (of->size.start)
        buffer_printf(statements, "for (int mp_i = 0; mp_i < int(%.*s); mp_i++) ", of->size.length,
                      of->size.start);
    AUTO_FREE char *place = xasprintf("%s%.*s%s", owner, of->name.length, of->name.start,
                                      of->size.start ? "[mp_i]" : "");
    if (of->kind == STRUCT_TYPE)
        buffer_printf(statements, "mp_zero(%s); ", place);
    else
        buffer_printf(statements, "%s = %.*s(0); ", place, of->type.length, of->type.start);
}

/* Reads from a type to the ';', and returns that; or else where it has had to stop, never a ';'.
 * Without an `owner`, a single value gets an initialiser. Anything else gets a statement, unless a
 * later initialiser may already have filled it. */
static const struct token *read_declaration(struct zeroing *zeroing, const struct token *type,
                                            const char *owner, struct buffer *statements)
{
    struct variable common;
    const struct token *read = type;
    for (const struct token *at = read_type(zeroing, type, &common); at; at++) {
        struct variable variable = common;
        at = read_variable(zeroing, at, &variable);
        if (!at || !token_is_among(*at, ", ; ="))
            break;
        if (token_is(*at, "=")) {
            statements->length = 0;
            at = skip_to(at, ", ;");
        } else if (!owner && variable.kind == PLAIN_TYPE && !variable.size.start) {
            edit_insert_after(&zeroing->edit, variable.name, " = ");
            buffer_printf(&zeroing->edit.out, "%.*s(0)", type->length, type->start);
        } else {
            add_statement(statements, owner ? owner : "", &variable);
        }
        read = at - 1;
        if (!goes_on(at) || !token_is_among(*at, ", ;"))
            break;
        if (token_is(*at, ";"))
            return at;
    }
    return token_is(*read, ";") ? read - 1 : read;
}

static const struct token *zero_declaration(struct zeroing *zeroing, const struct token *type)
{
    const struct token *before = type - 1 - token_is_among(type[-1], precisions);
    struct buffer statements = {0};
    const struct token *end = read_declaration(zeroing, type, NULL, &statements);
    if (statements.length && token_is(*end, ";") && !type->in_directive) {
        if (!type->depth)
            rewrite_add_init_function(&zeroing->edit, *end, statements.data,
                                      zeroing->init_functions++);
        else if (before->in_directive || token_is_among(*before, "; { }"))
            edit_insert_after(&zeroing->edit, *end, statements.data);
    }
    buffer_finish(&statements);
    return end;
}

/* Gives an outer struct whose members are all understood an mp_zero. Returns its last token. */
static const struct token *read_struct(struct zeroing *zeroing, const struct token *word)
{
    struct buffer statements = {0};
    const struct token *at = word + 2;
    bool is_understood = !word->depth && token_is_name(word[1]) && token_is(*at, "{");
    while (is_understood && goes_on(at + 1) && !token_is(at[1], "}")) {
        at += 1 + token_is_among(at[1], precisions);
        at = read_declaration(zeroing, at, "mp_it.", &statements);
        is_understood = token_is(*at, ";");
    }
    is_understood = is_understood && goes_on(at + 1) && statements.length;
    const struct token *end = word;
    while (end[1].length && (end->in_directive || end->depth > word->depth || !token_is(*end, ";")))
        end++;
    if (is_understood && token_is(*end, ";") && word[1].length <= WORDS_LIMIT) {
        edit_insert_after(&zeroing->edit, *end, "");
        buffer_printf(&zeroing->edit.out, " void mp_zero(out %.*s mp_it) { %s}", word[1].length,
                      word[1].start, statements.data);
        add_type(zeroing, word[1], STRUCT_TYPE);
    }
    buffer_finish(&statements);
    return end;
}

/* Reads an outer '(' to its ')'. A list with a directive in it may not all be compiled. */
static const struct token *zero_parameters(struct zeroing *zeroing, const struct token *open)
{
    const struct token *close = skip_to(open + 1, ")");
    if (!goes_on(close) || !token_is(*close, ")"))
        return close - 1;
    struct buffer statements = {0};
    for (const struct token *at = open + 1; at < close; at++) {
        if (!token_is(*at, "out"))
            continue;
        struct variable variable;
        const struct token *name =
            read_type(zeroing, at + 1 + token_is_among(at[1], precisions), &variable);
        const struct token *end = name ? read_variable(zeroing, name, &variable) : NULL;
        if (end && token_is_among(*end, ", )"))
            add_statement(&statements, "", &variable);
    }
    if (statements.length && token_is(close[1], "{"))
        edit_insert_after(&zeroing->edit, close[1], statements.data);
    buffer_finish(&statements);
    return close;
}

/* A macro may be used anywhere, so only what is plainly the inside of a function is changed. */
static const struct token *read_directive(struct zeroing *zeroing, const struct token *sign)
{
    const struct token *end = sign;
    bool has_struct = false;
    while (goes_on(end + 1))
        has_struct |= token_is(*++end, "struct");
    if (end - sign < 3 || !token_is(sign[1], "define") || has_struct)
        return end;
    if (end - sign == 3 && kind_of(zeroing, *end) != NOT_A_TYPE)
        add_type(zeroing, sign[2], kind_of(zeroing, *end));
    bool in_block = false;
    for (const struct token *at = sign + 3; at < end; at++) {
        in_block |= token_is(*at, "{") || token_is(*at, "for");
        bool starts_statement = token_is_among(at[-1], "; { }") || token_is(at[-2], "for");
        if (in_block && starts_statement && kind_of(zeroing, *at) != NOT_A_TYPE)
            at = zero_declaration(zeroing, at);
    }
    return end;
}

/* Returns the last token that it has dealt with. */
static const struct token *read_code(struct zeroing *zeroing, const struct token *at)
{
    if (token_is(*at, "struct"))
        return read_struct(zeroing, at);
    if (token_is_among(*at, "const uniform varying attribute precision") ||
        (!at->depth && token_is_among(*at, "in out")))
        return skip_to(at + 1, "; )") - 1;
    if (!at->depth && token_is(*at, "("))
        return zero_parameters(zeroing, at);
    bool may_be_parameter = token_is_among(at[-1], ", in out inout") ||
                            (token_is(at[-1], "(") && !token_is(at[-2], "for"));
    return may_be_parameter || kind_of(zeroing, *at) == NOT_A_TYPE ? at
                                                                   : zero_declaration(zeroing, at);
}

int zeroing_apply(struct buffer *text)
{
    enum { MARGIN = 3 };
    const struct token nothing = {.start = ""};
    struct zeroing zeroing = {0};
    edit_start(&zeroing.edit, text);
    for (int i = 0; i < MARGIN; i++)
        *APPEND(zeroing.tokens, zeroing.count) = nothing;
    for (struct token token; (token = tokens_next(&zeroing.edit.tokens)).length;)
        if (!token.is_dead)
            *APPEND(zeroing.tokens, zeroing.count) = token;
    for (int i = 0; i < MARGIN; i++)
        *APPEND(zeroing.tokens, zeroing.count) = nothing;
    for (const struct token *at = zeroing.tokens + MARGIN; at->length; at++)
        at = at->in_directive ? read_directive(&zeroing, at) : read_code(&zeroing, at);
    edit_end(&zeroing.edit, text);
    free(zeroing.tokens);
    return zeroing.init_functions;
}
