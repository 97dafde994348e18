#include "glsl/shader.h"

#include <string.h>

#include "glsl/rewrite.h"

static void define_macros(struct buffer *preamble, const struct strings *macros)
{
    for (int i = 0; i < macros->count; i++)
        buffer_printf(preamble, "#define %s 1\n", macros->items[i]);
}

bool shader_expand_fragment(struct source *source, const struct shader_spec *spec,
                            struct error *error)
{
    return (!spec->common.path || source_add_code(source, spec->common, spec->includer, error)) &&
           source_add_code(source, spec->fragment, spec->includer, error);
}

static bool build_fragment(struct shader_pair *pair, const struct shader_spec *spec,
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
    if (language.version == 100 && !spec->is_plain_es100 &&
        !framing_add_stand_ins(source, symbols, spec->data_folder, "lib/compat/es100.glsl", error))
        return false;
    if (attempt.adds_integer_functions && !framing_add_stand_ins(source, symbols, spec->data_folder,
                                                                 "lib/compat/integers.glsl", error))
        return false;
    if (pair->flattens &&
        !framing_add_stand_ins(source, symbols, spec->data_folder, "lib/compat/flat.glsl", error))
        return false;

    rewrite_for_version(&source->text, symbols, attempt.version);
    return true;
}

static bool build_both(struct shader_pair *pair, const struct shader_spec *spec,
                       const struct strings *macros, struct language language,
                       struct attempt attempt, struct error *error)
{
    /* The symbols point into the text, which is about to be rewritten. */
    struct buffer scanned = {0};
    define_macros(&scanned, macros);
    buffer_add(&scanned, pair->fragment.text.data, pair->fragment.text.length);
    struct symbols symbols;
    symbols_scan(&symbols, scanned.data);

    bool ok = build_fragment(pair, spec, &symbols, language, attempt, error);
    int hoisted = attempt.hoists_globals ? rewrite_hoist_globals(&pair->fragment.text) : 0;
    framing_end_fragment(&pair->fragment, &symbols, attempt.version, hoisted);
    if (!spec->vertex.path)
        framing_add_default_vertex(&pair->vertex, &symbols);
    else
        ok = ok && source_add_code(&pair->vertex, spec->vertex, spec->includer, error);
    framing_wrap_vertex(&pair->vertex, attempt.version);
    define_macros(&pair->vertex.preamble, macros);
    define_macros(&pair->fragment.preamble, macros);
    symbols_finish(&symbols);
    buffer_finish(&scanned);
    return ok;
}

bool shader_pair_build(struct shader_pair *pair, const struct shader_spec *spec,
                       const struct strings *macros, struct language language,
                       struct attempt attempt, struct error *error)
{
    *pair = (struct shader_pair){0};
    return shader_expand_fragment(&pair->fragment, spec, error) &&
           build_both(pair, spec, macros, language, attempt, error);
}

void shader_pair_build_own(struct shader_pair *pair, const char *fragment)
{
    *pair = (struct shader_pair){0};
    framing_add_default_vertex(&pair->vertex, &(struct symbols){0});
    framing_wrap_vertex(&pair->vertex, 100);
    buffer_printf(&pair->fragment.preamble, "precision highp float;\n");
    source_add_text(&pair->fragment, fragment);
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
