#include "glsl/shader.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "glsl/framing.h"
#include "glsl/rewrite.h"

static void define_macro(struct buffer *preamble, const char *name, const char *word)
{
    AUTO_FREE char *macro = xasprintf("%s_%s", name, word);
    for (char *letter = macro; *letter; letter++)
        *letter = *letter == '-' ? '_' : (char)toupper((unsigned char)*letter);
    buffer_printf(preamble, "#define %s 1\n", macro);
}

/* stage = white defines STAGE_WHITE. A macro, unlike a uniform, leaves the other choices' code
 * out, and VC4 pays for all the code that is there. */
static void define_macros(struct buffer *preamble, const struct scene *scene,
                          const struct value *values)
{
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        if (values[i].choice != NO_CHOICE)
            define_macro(preamble, parameter->name, parameter->choices.items[values[i].choice]);
    }
    for (int i = 0; i < scene->texture_count; i++)
        if (scene->textures[i].replaced)
            define_macro(preamble, scene->textures[i].name, "replaced");
}

static bool build_fragment(struct shader_pair *pair, const struct scene *scene,
                           const struct symbols *symbols, struct language language,
                           struct attempt attempt, struct error *error)
{
    struct source *source = &pair->fragment;
    pair->may_discard = symbols_use(symbols, "discard");
    pair->needs_newer = symbols_lack_any(
        symbols, "uint uvec2 uvec3 uvec4 switch floatBitsToInt floatBitsToUint intBitsToFloat "
                 "uintBitsToFloat texelFetchOffset mat2x3 mat3x2 mat3x4 mat4x3 modf");
    pair->flattens =
        attempt.flattens || symbols_lack_any(symbols, "samplerCube sampler3D textureCube");
    pair->fakes_derivatives = !language.has_derivatives && symbols_need_derivatives(symbols);
    framing_start_fragment(source, symbols, attempt.version, language);
    /* A GPU that has a newer GLSL gets that instead of stand-ins. */
    if (language.version == 100 && !scene->is_built_in &&
        !framing_add_stand_ins(source, symbols, scene, "lib/compat/es100.glsl", error))
        return false;
    if (attempt.adds_integer_functions &&
        !framing_add_stand_ins(source, symbols, scene, "lib/compat/integers.glsl", error))
        return false;
    if (pair->flattens &&
        !framing_add_stand_ins(source, symbols, scene, "lib/compat/flat.glsl", error))
        return false;

    rewrite_for_version(&source->text, symbols, attempt.version);
    return true;
}

static bool build_both(struct shader_pair *pair, const struct scene *scene,
                       const struct pass_spec *pass, const struct value *values,
                       struct language language, struct attempt attempt, struct error *error)
{
    /* The symbols point into the text, which is about to be rewritten. */
    struct buffer scanned = {0};
    define_macros(&scanned, scene, values);
    buffer_add(&scanned, pair->fragment.text.data, pair->fragment.text.length);
    struct symbols symbols;
    symbols_scan(&symbols, scanned.data);

    bool ok = build_fragment(pair, scene, &symbols, language, attempt, error);
    int hoisted = attempt.hoists_globals ? rewrite_hoist_globals(&pair->fragment.text) : 0;
    framing_end_fragment(&pair->fragment, &symbols, attempt.version, hoisted);
    if (!pass->vertex_path)
        framing_add_default_vertex(&pair->vertex, &symbols);
    else
        ok = ok && source_add_file(&pair->vertex, scene, pass->vertex_path, error);
    framing_wrap_vertex(&pair->vertex, attempt.version);
    define_macros(&pair->vertex.preamble, scene, values);
    define_macros(&pair->fragment.preamble, scene, values);
    symbols_finish(&symbols);
    buffer_finish(&scanned);
    return ok;
}

bool shader_pair_build(struct shader_pair *pair, const struct scene *scene,
                       const struct pass_spec *pass, const struct value *values,
                       struct language language, struct attempt attempt, struct error *error)
{
    *pair = (struct shader_pair){0};
    return source_add_pass(&pair->fragment, scene, pass, error) &&
           build_both(pair, scene, pass, values, language, attempt, error);
}

void shader_pair_build_copy(struct shader_pair *pair)
{
    *pair = (struct shader_pair){0};
    framing_add_default_vertex(&pair->vertex, &(struct symbols){0});
    framing_wrap_vertex(&pair->vertex, 100);
    buffer_printf(&pair->fragment.preamble, "precision highp float;\n");
    source_add_text(&pair->fragment, COPY_SHADER);
}

void shader_pair_finish(struct shader_pair *pair)
{
    source_finish(&pair->vertex);
    source_finish(&pair->fragment);
}

bool attempt_next(struct attempt *attempt, struct language language, const char *message)
{
    if (!attempt->hoists_globals && strstr(message, "initializer of global variable")) {
        attempt->hoists_globals = true;
    } else if (!attempt->flattens && strstr(message, "for call to `texture") &&
               strstr(message, "(sampler2D, vec3")) {
        attempt->flattens = true;
    } else if (!attempt->adds_integer_functions && language.version == 100 &&
               strstr(message, "(int")) {
        attempt->adds_integer_functions = true;
    } else if (attempt->version < language.version) {
        /* 3.10 is for its implicit conversions, which shaders from desktop OpenGL rely on. */
        attempt->version = attempt->version == 100 ? 300 : 310;
    } else {
        return false;
    }
    return true;
}
