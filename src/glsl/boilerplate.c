#include "glsl/boilerplate.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "feed/feeds.h"

/* What the default vertex shader offers, and its value. */
static const struct {
    const char *name, *value;
} varyings[] = {
    {"v_uv", "mp_uv"},
    {"v_point",
     POSITION_ATTRIBUTE " * " SCREEN_UNIFORM " / min(" SCREEN_UNIFORM ".x, " SCREEN_UNIFORM ".y)"},
    {"surfacePosition", "0.5 * " POSITION_ATTRIBUTE " * " SCREEN_UNIFORM " / " SCREEN_UNIFORM ".y"},
};

static void start_preamble(struct source *source, int version)
{
    struct buffer *preamble = &source->preamble;
    if (version > 100)
        buffer_printf(preamble, "#version %d es\n", version);
    if (version == 310)
        buffer_printf(preamble, "#extension GL_EXT_shader_implicit_conversions : enable\n");
    buffer_add(preamble, source->extensions.data, source->extensions.length);
    if (version > 100)
        buffer_printf(preamble,
                      "#define texture2D texture\n#define texture2DProj textureProj\n"
                      "#define texture2DLodEXT textureLod\n#define texture2DLod textureLod\n"
                      "#define texture2DGradEXT textureGrad\n");
}

static void declare_what_is_lacking(struct buffer *preamble, const struct symbols *symbols,
                                    enum dialect dialect)
{
    const struct known_uniform *known;
    for (int i = 0; (known = dialect_uniform_at(dialect, i)); i++) {
        if (!symbols_lack(symbols, known->name))
            continue;
        buffer_printf(preamble, "uniform %s %s", known->type, known->name);
        if (known->elements)
            buffer_printf(preamble, "[%d]", known->elements);
        buffer_printf(preamble, ";\n");
    }
    const char *name;
    const char *type;
    for (int i = 0; feeds_describe_uniform(i, &name, &type); i++)
        if (symbols_lack(symbols, name))
            buffer_printf(preamble, "uniform %s %s;\n", type, name);
    for (int i = 0; i < COUNT(varyings); i++)
        if (symbols_lack(symbols, varyings[i].name))
            buffer_printf(preamble, "varying vec2 %s;\n", varyings[i].name);
}

void boilerplate_start_fragment(struct source *source, const struct symbols *symbols, int version,
                                struct language language, enum dialect dialect,
                                bool reads_precisely)
{
    struct buffer *preamble = &source->preamble;
    start_preamble(source, version);
    if (version == 100 && language.has_derivatives && symbols_need_derivatives(symbols))
        buffer_printf(
            preamble,
            "#extension GL_OES_standard_derivatives : enable\n#define MP_HAS_DERIVATIVES\n");
    /* A Pi 4 really computes mediump in 16 bits, which breaks hashes that work on a desktop. */
    buffer_printf(preamble, "#define lowp highp\n#define mediump highp\n"
                            "precision highp float;\nprecision highp int;\n");
    if (reads_precisely)
        buffer_printf(preamble, "precision highp sampler2D;\n");
    if (version > 100)
        buffer_printf(preamble, "#define varying in\n");
    else
        buffer_printf(preamble, "#define MP_IGNORED(qualifiers)\n");
    if (version > 100 && !symbols_output(symbols))
        buffer_printf(preamble, "out vec4 mp_output;\n#define gl_FragColor mp_output\n");
    if (version == 100 && symbols_lack(symbols, "texture"))
        buffer_printf(preamble, "#define texture texture2D\n");
    if (symbols_are_shadertoy(symbols))
        buffer_printf(preamble, "#define HW_PERFORMANCE 0\n");

    /* The macro undoes the turn. It is exact, and costs nothing in a shader that does not use it.
     */
    buffer_printf(preamble, "uniform vec4 " TURN_UNIFORM ";\nuniform vec2 " ORIGIN_UNIFORM ";\n"
                            "vec4 mp_place() { return vec4((gl_FragCoord.xy - " ORIGIN_UNIFORM
                            ") * mat2(" TURN_UNIFORM
                            "), gl_FragCoord.zw); }\n#define gl_FragCoord mp_place()\n");
    declare_what_is_lacking(preamble, symbols, dialect);
}

bool boilerplate_add_polyfills(struct source *source, const struct symbols *symbols,
                               const char *data_folder, const char *name, struct error *error)
{
    static const char prefix[] = "MP_LACKS_";
    AUTO_FREE char *path = xasprintf("%s/%s", data_folder, name);
    AUTO_FREE char *text = text_read_file(path, error);
    if (!text)
        return false;
    struct tokens tokens;
    tokens_start(&tokens, text);
    for (struct token token; (token = tokens_next(&tokens)).length;) {
        AUTO_FREE char *word = xasprintf("%.*s", token.length, token.start);
        if (!strncmp(word, prefix, strlen(prefix)) && symbols_lack(symbols, word + strlen(prefix)))
            buffer_printf(&source->preamble, "#define %s\n", word);
    }
    buffer_printf(&source->preamble, "%s", text);
    return true;
}

void boilerplate_end_fragment(struct source *source, const struct symbols *symbols, int version,
                              struct main_wrapper wrapper)
{
    const struct global *output = symbols_output(symbols);
    bool is_shadertoy = symbols_are_shadertoy(symbols);
    bool copies_output = output && version == 100;
    bool zeroes = wrapper.is_zeroed && symbols_global(symbols, "main") &&
                  (output ? !output->is_array : symbols_use(symbols, "gl_FragColor"));
    if (!is_shadertoy && !copies_output && !zeroes && !wrapper.init_functions &&
        !wrapper.is_over_black)
        return;
    const char *own_output = version == 100 ? "gl_FragColor" : "mp_output";
    const char *written = output ? output->name : own_output;
    struct buffer text = {0};
    buffer_printf(&source->preamble, "#define main mp_main\n");
    buffer_printf(&text, "#undef main\n#undef gl_FragColor\nvoid main() {\n");
    if (zeroes)
        buffer_printf(&text, "%s = %s(0);\n", written, output ? output->type : "vec4");
    for (int i = 0; i < wrapper.init_functions; i++)
        buffer_printf(&text, "#ifdef MP_BEGIN_%d\nmp_begin_%d();\n#endif\n", i, i);
    if (is_shadertoy)
        buffer_printf(&text,
                      "vec4 mp_colour = vec4(0.0, 0.0, 0.0, 1.0);\nvec2 mp_pixel = mp_place().xy;\n"
                      "mainImage(mp_colour, mp_pixel);\n%s = mp_colour;\n",
                      written);
    else
        buffer_printf(&text, "mp_main();\n");
    if (copies_output)
        buffer_printf(&text, "gl_FragColor = vec4(%s%s);\n", output->name,
                      strcmp(output->type, "vec3") ? "" : ", 1.0");
    const char *colour = copies_output ? own_output : written;
    if (wrapper.is_over_black)
        buffer_printf(&text, "%s = clamp(%s, 0.0, 1.0);\n%s.rgb *= %s.a;\n", colour, colour, colour,
                      colour);
    buffer_printf(&text, "}\n");
    source_add_text(source, text.data);
    buffer_finish(&text);
}

/* Three numbers. One that is not known is taken for the colour or the texture coordinates of a
 * plain rectangle. */
static char *value_of_varying(const char *name, enum dialect dialect)
{
    int known = names_index(TABLE(varyings), name);
    if (known >= 0)
        return xasprintf("%s, 0.0", varyings[known].value);
    if (dialect == DIALECT_KODELIFE && !strcmp(name, "v_position"))
        return xstrdup(POSITION_ATTRIBUTE ", 0.0");
    if (dialect == DIALECT_KODELIFE && !strcmp(name, "v_normal"))
        return xstrdup("0.0, 0.0, 1.0");
    return xstrdup(strcasestr(name, "colo") ? "1.0, 1.0, 1.0" : "mp_uv, 0.0");
}

static void add_varying(struct buffer *declarations, struct buffer *body, const char *type,
                        const char *name, enum dialect dialect)
{
    AUTO_FREE char *value = value_of_varying(name, dialect);
    buffer_printf(declarations, "varying %s %s;\n", type, name);
    buffer_printf(body, "%s = %s(vec4(%s, 1.0));\n", name, type, value);
}

void boilerplate_add_default_vertex(struct source *source, const struct symbols *fragment,
                                    enum dialect dialect)
{
    struct buffer text = {0};
    struct buffer body = {0};
    buffer_printf(&text,
                  "attribute vec2 " POSITION_ATTRIBUTE ";\nuniform vec2 " SCREEN_UNIFORM ";\n");
    buffer_printf(&body, "vec2 mp_uv = " POSITION_ATTRIBUTE " * 0.5 + 0.5;\n");
    for (int i = 0; i < COUNT(varyings); i++)
        if (!symbols_global(fragment, varyings[i].name))
            add_varying(&text, &body, "vec2", varyings[i].name, dialect);
    for (int i = 0; i < fragment->global_count; i++) {
        const struct global *global = &fragment->globals[i];
        bool is_first = symbols_global(fragment, global->name) == global;
        bool is_plain = !global->is_array &&
                        (!strncmp(global->type, "vec", 3) || !strcmp(global->type, "float"));
        if (global->storage == STORAGE_INPUT && is_first && is_plain)
            add_varying(&text, &body, global->type, global->name, dialect);
    }
    buffer_printf(&text,
                  "void main() {\n%sgl_Position = vec4(" POSITION_ATTRIBUTE ", 0.0, 1.0);\n}\n",
                  body.data);
    source_add_text(source, text.data);
    buffer_finish(&text);
    buffer_finish(&body);
}

void boilerplate_wrap_vertex(struct source *source, int version)
{
    start_preamble(source, version);
    if (version > 100)
        buffer_printf(&source->preamble, "#define attribute in\n#define varying out\n");
    buffer_printf(&source->preamble, "#define main mp_main\n");
    source_add_text(source, "#undef main\n"
                            "uniform vec4 " TURN_UNIFORM ";\n"
                            "void main() {\n"
                            "    mp_main();\n"
                            "    gl_Position.xy = mat2(" TURN_UNIFORM ") * gl_Position.xy;\n"
                            "}\n");
}
