#include "glsl/rewrite.h"

#include <string.h>

static const char reserved_since_100[] =
    "round roundEven trunc modf sinh cosh tanh asinh acosh atanh isnan isinf inverse transpose "
    "determinant outerProduct texture textureLod textureSize texelFetch frexp ldexp fma "
    "sample filter active common partition patch resource centroid buffer shared smooth";

static const char framing_macros[] =
    "texture texture2D texture2DProj texture2DLod texture2DLodEXT texture2DGradEXT textureLod "
    "textureCube "
    "gl_FragColor gl_FragCoord lowp mediump varying abs min max clamp HW_PERFORMANCE";

/* A copy of a text that is being made, with changes, as its tokens go by. */
struct edit {
    struct tokens tokens;
    const char *copied; /* up to here */
    struct buffer out;
};

static void edit_start(struct edit *edit, const struct buffer *text)
{
    tokens_start(&edit->tokens, text->data);
    edit->copied = text->data;
    edit->out = (struct buffer){0};
}

static void replace(struct edit *edit, struct token token, const char *with)
{
    buffer_add(&edit->out, edit->copied, token.start - edit->copied);
    buffer_add(&edit->out, with, strlen(with));
    edit->copied = token.start + token.length;
}

static void insert_after(struct edit *edit, struct token token, const char *text)
{
    replace(edit, (struct token){.start = token.start + token.length}, text);
}

static void edit_end(struct edit *edit, struct buffer *text)
{
    buffer_add(&edit->out, edit->copied, strlen(edit->copied));
    buffer_finish(text);
    *text = edit->out;
}

static bool is_newly_reserved(const struct symbols *symbols, struct token name)
{
    if (!token_is_among(name, reserved_since_100))
        return false;
    for (int i = 0; i < symbols->global_count; i++)
        if (token_is(name, symbols->globals[i].name))
            return true;
    return token_is_among(name,
                          "sample filter active common partition patch resource buffer shared");
}

static bool has_float_suffix(struct token token)
{
    return token_is_number(token) && strchr("fF", token.start[token.length - 1]) &&
           !memchr(token.start, 'x', token.length) && !memchr(token.start, 'X', token.length);
}

static void respell_for_100(struct edit *edit, struct token token, struct token last_name,
                            bool is_outer)
{
    if (token_is_among(last_name, "texelFetch textureSize") &&
        token_is_among(token, "iChannel0 iChannel1 iChannel2 iChannel3")) {
        insert_after(edit, token, ", " SIZE_PREFIX);
        buffer_add(&edit->out, token.start, token.length);
    } else if (has_float_suffix(token)) {
        replace(edit, (struct token){.start = token.start + token.length - 1, .length = 1}, "");
    } else if (is_outer && token_is_among(token, "in out")) {
        replace(edit, token, token_is(token, "in") ? "varying" : "");
    } else if (is_outer && token_is(token, "layout")) {
        replace(edit, token, "MP_IGNORED");
    }
}

/* The framing's macros give way to the shader's own. */
static void undefine_first(struct edit *edit, struct token name)
{
    replace(edit, (struct token){.start = name.start}, "MP_UNUSED\n#undef MP_UNUSED\n");
    buffer_printf(&edit->out, "#undef %.*s\n#line %d\n#define ", name.length, name.start,
                  name.line);
}

void rewrite_for_version(struct buffer *text, const struct symbols *symbols, int version)
{
    struct edit edit;
    edit_start(&edit, text);
    bool in_uniform = false;
    bool dropping = false;
    struct token last_name = {.start = ""};
    for (struct token token; (token = tokens_next(&edit.tokens)).length;) {
        bool is_outer = !token.depth && !token.in_directive && !token.is_dead;
        if (is_outer) {
            in_uniform = token_is(token, "uniform") || (in_uniform && !token_is(token, ";"));
            dropping = in_uniform && (token_is(token, "=") || (dropping && !token_is(token, ",")));
        }
        if (dropping && !token.in_directive)
            replace(&edit, token, "");
        else if (token_is(last_name, "define") && !token.is_dead &&
                 token_is_among(token, framing_macros))
            undefine_first(&edit, token);
        else if (version == 100)
            respell_for_100(&edit, token, last_name, is_outer);
        else if (is_newly_reserved(symbols, token))
            insert_after(&edit, token, RENAMED_SUFFIX);
        last_name = token_is_name(token) ? token : last_name;
    }
    edit_end(&edit, text);
}

/* Has read as far as the '=' of `name`. Takes the initialiser out, and returns what ended it. */
static struct token take_initialiser(struct edit *edit, struct token name, struct token equals,
                                     struct buffer *assignments)
{
    buffer_printf(assignments, "%.*s ", name.length, name.start);
    struct token token = equals;
    const char *end = token.start;
    while (token.length && (token.depth || !token_is_among(token, ", ;"))) {
        buffer_printf(assignments, "%s%.*s", token.start > end ? " " : "", token.length,
                      token.start);
        end = token.start + token.length;
        replace(edit, token, "");
        token = tokens_next_code(&edit->tokens);
    }
    buffer_printf(assignments, "; ");
    return token;
}

int rewrite_hoist_globals(struct buffer *text)
{
    struct edit edit;
    edit_start(&edit, text);
    struct buffer assignments = {0};
    struct token previous = {.start = ""};
    bool is_constant = false;
    int count = 0;
    for (struct token token; (token = tokens_next_code(&edit.tokens)).length; previous = token) {
        if (token.depth)
            continue;
        is_constant |= token_is(token, "const");
        if (token_is(token, "=") && token_is_name(previous) && !is_constant)
            token = take_initialiser(&edit, previous, token, &assignments);
        if (!token_is_among(token, "; }"))
            continue;
        is_constant = false;
        if (assignments.length) {
            insert_after(&edit, token, "");
            buffer_printf(&edit.out, " void mp_begin_%d() { %s}\n#define MP_BEGIN_%d\n#line %d\n",
                          count, assignments.data, count, token.line);
            assignments.length = 0;
            count++;
        }
    }
    buffer_finish(&assignments);
    edit_end(&edit, text);
    return count;
}
