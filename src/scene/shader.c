#include "scene/shader.h"

#include <ctype.h>

#include "base/memory.h"

static const char vertex_start[] = "#define main mp_main\n";

static const char default_vertex[] =
    "attribute vec2 " POSITION_ATTRIBUTE ";\n"
    "uniform vec2 u_screen;\n"
    "varying vec2 v_uv, v_point;\n"
    "void main() {\n"
    "    v_uv = " POSITION_ATTRIBUTE " * 0.5 + 0.5;\n"
    "    v_point = " POSITION_ATTRIBUTE " * u_screen / min(u_screen.x, u_screen.y);\n"
    "    gl_Position = vec4(" POSITION_ATTRIBUTE ", 0.0, 1.0);\n"
    "}\n";

static const char vertex_end[] = "#undef main\n"
                                 "uniform vec4 " TURN_UNIFORM ";\n"
                                 "void main() {\n"
                                 "    mp_main();\n"
                                 "    gl_Position.xy = mat2(" TURN_UNIFORM ") * gl_Position.xy;\n"
                                 "}\n";

/* The macro undoes the turn. It is exact, and costs nothing in a shader that does not use it. */
static const char fragment_start[] = "precision highp float;\n"
                                     "uniform vec4 " TURN_UNIFORM ";\n"
                                     "uniform vec2 " ORIGIN_UNIFORM ";\n"
                                     "#define gl_FragCoord vec4((gl_FragCoord.xy - " ORIGIN_UNIFORM
                                     ") * mat2(" TURN_UNIFORM "), gl_FragCoord.zw)\n";

static const char copy_fragment[] = "precision highp float;\n"
                                    "uniform sampler2D picture;\n"
                                    "varying vec2 v_uv;\n"
                                    "void main() { gl_FragColor = texture2D(picture, v_uv); }\n";

static void define_macro(struct source *source, const char *name, const char *word)
{
    AUTO_FREE char *macro = xasprintf("%s_%s", name, word);
    for (char *letter = macro; *letter; letter++)
        *letter = *letter == '-' ? '_' : (char)toupper((unsigned char)*letter);
    AUTO_FREE char *line = xasprintf("#define %s 1\n", macro);
    source_add_text(source, line);
}

/* stage = white defines STAGE_WHITE. A macro, unlike a uniform, leaves the other choices' code
 * out, and VC4 pays for all the code that is there. */
static void define_macros(struct source *source, const struct scene *scene,
                          const struct value *values)
{
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        if (values[i].choice != NO_CHOICE)
            define_macro(source, parameter->name, parameter->choices.items[values[i].choice]);
    }
    for (int i = 0; i < scene->texture_count; i++)
        if (scene->textures[i].replaced)
            define_macro(source, scene->textures[i].name, "replaced");
}

bool shader_pair_build(struct shader_pair *pair, const struct scene *scene,
                       const struct pass_spec *pass, const struct value *values,
                       struct error *error)
{
    *pair = (struct shader_pair){0};
    source_add_text(&pair->vertex, vertex_start);
    define_macros(&pair->vertex, scene, values);
    if (!pass->vertex_path)
        source_add_text(&pair->vertex, default_vertex);
    else if (!source_add_file(&pair->vertex, scene, pass->vertex_path, error))
        return false;
    source_add_text(&pair->vertex, vertex_end);

    source_add_text(&pair->fragment, fragment_start);
    define_macros(&pair->fragment, scene, values);
    return source_add_file(&pair->fragment, scene, pass->fragment_path, error);
}

void shader_pair_build_copy(struct shader_pair *pair)
{
    *pair = (struct shader_pair){0};
    source_add_text(&pair->vertex, vertex_start);
    source_add_text(&pair->vertex, default_vertex);
    source_add_text(&pair->vertex, vertex_end);
    source_add_text(&pair->fragment, copy_fragment);
}

void shader_pair_finish(struct shader_pair *pair)
{
    source_finish(&pair->vertex);
    source_finish(&pair->fragment);
}
