#include "glsl/shader.h"

#include <string.h>

#include "glsl/clamping.h"
#include "glsl/line_macro.h"
#include "glsl/macro_arguments.h"
#include "glsl/rewrite.h"
#include "glsl/rewrite_dialects.h"
#include "glsl/zeroing.h"

static void define_macros(struct buffer *preamble, const struct strings *macros)
{
    for (int i = 0; i < macros->count; i++)
        buffer_printf(preamble, "#define %s 1\n", macros->items[i]);
}

static bool expand(struct source *source, const struct shader_spec *spec, struct code common,
                   struct code own, struct error *error)
{
    if (spec->prelude)
        source_add_text(source, spec->prelude);
    if ((common.path && !source_add_code(source, common, spec->includer, error)) ||
        !source_add_code(source, own, spec->includer, error))
        return false;
    rewrite_dialect(&source->text, spec->dialect);
    return true;
}

bool shader_expand_fragment(struct source *source, const struct shader_spec *spec,
                            struct error *error)
{
    return expand(source, spec, spec->common, spec->fragment, error);
}

/* ISF declares the same things for both of its shaders. */
static bool expand_vertex(struct source *source, const struct shader_spec *spec,
                          struct error *error)
{
    if (spec->dialect != DIALECT_ISF)
        return expand(source, spec, (struct code){0}, spec->vertex, error);
    source_add_text(source, "#define MP_VERTEX\n");
    return expand(source, spec, spec->common, spec->vertex, error);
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
    boilerplate_start_fragment(source, symbols, attempt.version, language, spec->dialect,
                               !spec->is_plain_es100);
    bool mends_edges = language.spoils_hard_edges && !attempt.keeps_smoothstep &&
                       symbols_lack(symbols, "smoothstep");
    const char *const polyfills[] = {
        /* A GPU that has a newer GLSL gets that instead of polyfills. */
        language.version == 100 && !spec->is_plain_es100 ? "lib/compat/es100.glsl" : NULL,
        attempt.adds_integer_functions ? "lib/compat/integers.glsl" : NULL,
        pair->flattens ? "lib/compat/flat.glsl" : NULL,
        mends_edges && !spec->is_plain_es100 ? "lib/compat/edges.glsl" : NULL,
        attempt.overloads_texture && attempt.version > 100 ? "lib/compat/overloads.glsl" : NULL,
        dialect_library(spec->dialect),
    };
    for (int i = 0; i < COUNT(polyfills); i++)
        if (polyfills[i] &&
            !boilerplate_add_polyfills(source, symbols, spec->data_folder, polyfills[i], error))
            return false;

    rewrite_for_version(&source->text, symbols, attempt.version);
    if (attempt.converts_returns)
        rewrite_convert_returns(&source->text);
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
    struct main_wrapper wrapper = {.is_zeroed = !spec->is_plain_es100 && !attempt.skips_guards,
                                   .is_over_black = spec->is_over_black};
    if (wrapper.is_zeroed && attempt.version > 100)
        clamping_apply(&pair->fragment.text);
    if (wrapper.is_zeroed)
        wrapper.init_functions = zeroing_apply(&pair->fragment.text);
    if (attempt.hoists_globals)
        wrapper.init_functions =
            rewrite_hoist_globals(&pair->fragment.text, wrapper.init_functions);
    if (attempt.hoists_directives)
        macro_arguments_hoist_directives(&pair->fragment.text);
    if (!attempt.skips_guards)
        line_macro_apply(&pair->fragment.text);
    boilerplate_end_fragment(&pair->fragment, &symbols, attempt.version, wrapper);
    if (!spec->vertex.path)
        boilerplate_add_default_vertex(&pair->vertex, &symbols, spec->dialect);
    else
        ok = ok && expand_vertex(&pair->vertex, spec, error);
    if (ok && !attempt.skips_guards)
        line_macro_apply(&pair->vertex.text);
    boilerplate_wrap_vertex(&pair->vertex, attempt.version);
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

void shader_pair_build_own(struct shader_pair *pair, const char *vertex, const char *fragment)
{
    *pair = (struct shader_pair){0};
    if (vertex)
        source_add_text(&pair->vertex, vertex);
    else
        boilerplate_add_default_vertex(&pair->vertex, &(struct symbols){0}, DIALECT_COMMON);
    boilerplate_wrap_vertex(&pair->vertex, 100);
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
    } else if (!attempt->hoists_directives && strstr(message, "unexpected HASH_TOKEN")) {
        attempt->hoists_directives = true;
    } else if (!attempt->keeps_smoothstep && language.spoils_hard_edges &&
               (strstr(message, "constant") || strstr(message, "mp_smoothstep"))) {
        attempt->keeps_smoothstep = true;
    } else if (!attempt->overloads_texture && strstr(message, "texture" RENAMED_SUFFIX)) {
        attempt->overloads_texture = true;
    } else if (!attempt->converts_returns && strstr(message, "`return' with wrong type i")) {
        attempt->converts_returns = true;
    } else if (!attempt->flattens && strstr(message, "for call to `texture") &&
               strstr(message, "(sampler2D, vec3")) {
        attempt->flattens = true;
    } else if (!attempt->adds_integer_functions && language.version == 100 &&
               strstr(message, "(int")) {
        attempt->adds_integer_functions = true;
    } else if (attempt->version < language.version) {
        /* 3.10 is for its implicit conversions, which shaders from desktop OpenGL rely on. */
        attempt->version = attempt->version == 100 ? 300 : 310;
    } else if (!attempt->skips_guards) {
        attempt->skips_guards = !attempt->has_skipped_100;
        attempt->has_skipped_100 = false;
        attempt->version = 100;
    } else {
        return false;
    }
    return true;
}
