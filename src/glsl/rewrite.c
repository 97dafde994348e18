#include "glsl/rewrite.h"

#include <ctype.h>
#include <string.h>

static const char reserved_since_100[] =
    "round roundEven trunc modf sinh cosh tanh asinh acosh atanh isnan isinf inverse transpose "
    "determinant outerProduct texture textureLod textureSize texelFetch frexp ldexp fma "
    "texture1D texture2D texture3D textureCube texture2DLod texture3DLod shadow2D "
    "sample filter active common partition patch resource centroid buffer shared smooth";

/* WebGL 2 leaves these free, and Mesa reserves them in every version. */
static const char reserved_by_mesa[] = "packed dmat2 dmat3 dmat4 dmat2x2 dmat2x3 dmat2x4 dmat3x2 "
                                       "dmat3x3 dmat3x4 dmat4x2 dmat4x3 dmat4x4";

static const char boilerplate_macros[] =
    "texture texture2D texture2DProj texture2DLod texture2DLodEXT texture2DGradEXT textureLod "
    "textureCube "
    "gl_FragColor gl_FragCoord lowp mediump varying abs min max clamp smoothstep texelFetch FC "
    "HW_PERFORMANCE";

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

static bool needs_renaming(const struct symbols *symbols, struct token name, int version)
{
    return token_is_among(name, reserved_by_mesa) ||
           (version > 100 && is_newly_reserved(symbols, name));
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
        edit_insert_after(edit, token, ", " SIZE_PREFIX);
        buffer_add(&edit->out, token.start, token.length);
    } else if (has_float_suffix(token)) {
        edit_replace(edit, (struct token){.start = token.start + token.length - 1, .length = 1},
                     "");
    } else if (is_outer && token_is_among(token, "in out")) {
        edit_replace(edit, token, token_is(token, "in") ? "varying" : "");
    } else if (is_outer && token_is(token, "layout")) {
        edit_replace(edit, token, "MP_IGNORED");
    }
}

/* The shader's own macro replaces the boilerplate's of that name. */
static void undefine_first(struct edit *edit, struct token name)
{
    edit_replace(edit, (struct token){.start = name.start}, "MP_UNUSED\n#undef MP_UNUSED\n");
    buffer_printf(&edit->out, "#undef %.*s\n#line %d\n#define ", name.length, name.start,
                  name.line);
}

/* Mesa makes a decrement of `-a` in a macro whose argument `a` is `-1.0`. */
static bool may_fuse(struct token token)
{
    return token.in_directive && token_is_among(token, "- +") &&
           (isalpha((unsigned char)token.start[1]) || token.start[1] == '_');
}

void rewrite_for_version(struct buffer *text, const struct symbols *symbols, int version)
{
    struct edit edit;
    edit_start(&edit, text);
    bool in_uniform = false;
    bool dropping = false;
    bool in_layout = false; /* where `packed` and `shared` are no names */
    struct token last_name = {.start = ""};
    for (struct token token; (token = tokens_next(&edit.tokens)).length;) {
        bool is_outer = !token.depth && !token.in_directive && !token.is_dead;
        if (is_outer) {
            in_uniform = token_is(token, "uniform") || (in_uniform && !token_is(token, ";"));
            dropping = in_uniform && (token_is(token, "=") || (dropping && !token_is(token, ",")));
        }
        if (dropping && !token.in_directive)
            edit_replace(&edit, token, "");
        else if (token_is(last_name, "define") && !token.is_dead &&
                 token_is_among(token, boilerplate_macros))
            undefine_first(&edit, token);
        else if (may_fuse(token))
            edit_insert_after(&edit, token, " ");
        else if (in_layout)
            in_layout = !token_is(token, ")");
        else if (needs_renaming(symbols, token, version))
            edit_insert_after(&edit, token, RENAMED_SUFFIX);
        else if (version == 100)
            respell_for_100(&edit, token, last_name, is_outer);
        in_layout |= is_outer && token_is(token, "(") && token_is(last_name, "layout");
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
        edit_replace(edit, token, "");
        token = tokens_next_code(&edit->tokens);
    }
    buffer_printf(assignments, "; ");
    return token;
}

void rewrite_add_init_function(struct edit *edit, struct token after, const char *statements,
                               int number)
{
    edit_insert_after(edit, after, "");
    buffer_printf(&edit->out, " void mp_begin_%d() { %s}\n#define MP_BEGIN_%d\n#line %d\n", number,
                  statements, number, after.line);
}

int rewrite_hoist_globals(struct buffer *text, int count)
{
    struct edit edit;
    edit_start(&edit, text);
    struct buffer assignments = {0};
    struct token previous = {.start = ""};
    bool is_constant = false;
    for (struct token token; (token = tokens_next_code(&edit.tokens)).length; previous = token) {
        if (token.depth)
            continue;
        /* An array that has no size takes one from its initialiser, which therefore stays. */
        is_constant |=
            token_is(token, "const") || (token_is(previous, "[") && token_is(token, "]"));
        if (token_is(token, "=") && token_is_name(previous) && !is_constant)
            token = take_initialiser(&edit, previous, token, &assignments);
        if (!token_is_among(token, "; }"))
            continue;
        is_constant = false;
        if (assignments.length) {
            rewrite_add_init_function(&edit, token, assignments.data, count++);
            assignments.length = 0;
        }
    }
    buffer_finish(&assignments);
    edit_end(&edit, text);
    return count;
}

void rewrite_convert_returns(struct buffer *text)
{
    struct edit edit;
    edit_start(&edit, text);
    struct token last[2] = {{.start = ""}, {.start = ""}};
    struct token type = {.start = ""};
    bool in_return = false;
    for (struct token token; (token = tokens_next_code(&edit.tokens)).length;) {
        if (!token.depth && token_is(token, "("))
            type = last[0];
        if (token_is(token, "return") && token_is_among(type, "float vec2 vec3 vec4")) {
            edit_insert_after(&edit, token, " ");
            buffer_printf(&edit.out, "%.*s((", type.length, type.start);
            in_return = true;
        } else if (in_return && token_is(token, ";")) {
            edit_replace(&edit, token, "));");
            in_return = false;
        }
        last[0] = last[1];
        last[1] = token;
    }
    edit_end(&edit, text);
}
