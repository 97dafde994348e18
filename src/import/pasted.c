#include "import/pasted.h"

#include <string.h>

#include "base/memory.h"
#include "import/glslviewer.h"
#include "import/uniforms.h"
#include "scene/shaders.h"

/* Of all the passes' code together. Each pass of such a shader has the whole of it, and scanning
 * that holds up the picture. */
enum { SCANNED_LIMIT = 2 * SOURCE_LIMIT };

/* A pass's code, with its includes and its prelude, and what it declares. */
struct scanned_pass {
    struct source source;
    struct symbols symbols;
};

/* It needs finishing even after a failure. */
static bool scanned_pass_init(struct scanned_pass *scanned, const struct scene *scene,
                              const struct pass_spec *pass, struct error *error)
{
    *scanned = (struct scanned_pass){0};
    struct shader_spec spec = scene_shader_spec(scene, pass);
    if (!shader_expand_fragment(&scanned->source, &spec, error))
        return false;
    symbols_scan(&scanned->symbols, scanned->source.text.data);
    return true;
}

static void scanned_pass_finish(struct scanned_pass *scanned)
{
    symbols_finish(&scanned->symbols);
    source_finish(&scanned->source);
}

/* Puts back what twigl's shortest forms leave out. Of two outputs, only the first is kept. */
static void complete_twigl(struct pass_spec *pass, const struct symbols *symbols)
{
    bool lacks_main = dialect_leaves_out_main(symbols);
    const char *output = "";
    if (!symbols_use(symbols, "gl_FragColor") && !symbols_output(symbols))
        output = symbols_use(symbols, "o0") ? "out vec4 o0;\nvec4 o1;\n" : "out vec4 o;\n";
    pass->prelude = xasprintf("%s%s", output, lacks_main ? "void main() {\n" : "");
    if (lacks_main) {
        AUTO_FREE char *body = pass->fragment.text;
        pass->fragment.text = xasprintf("%s\n}", body);
    }
}

/* Sets the dialect, and makes the passes. */
static bool recognise(struct scene *scene, const char *text, struct error *error)
{
    struct pass_spec *image = scene_add_pass(scene, "image");
    image->fragment = (struct code){xstrdup(scene->path), xstrdup(text)};
    struct scanned_pass scanned;
    bool ok = scanned_pass_init(&scanned, scene, image, error);
    if (ok) {
        const struct symbols *symbols = &scanned.symbols;
        scene->dialect = dialect_of(symbols);
        scene->mouse_is_in_pixels = symbols_use(symbols, "PROCESSING_COLOR_SHADER") ||
                                    symbols_use(symbols, "PROCESSING_TEXTURE_SHADER");
        image->sampling.repeat = scene->dialect == DIALECT_BONZOMATIC;
        if (scene->dialect == DIALECT_TWIGL_GEEK)
            complete_twigl(image, symbols);
        ok = glslviewer_add_buffers(scene, scanned.source.text.data, error);
    }
    scanned_pass_finish(&scanned);
    return ok;
}

bool pasted_feed_passes(struct scene *scene, const char *last_frame, struct error *error)
{
    bool ok = true;
    bool reads_last_frame = false;
    size_t length = 0;
    for (int i = 0; ok && i < scene->pass_count; i++) {
        struct scanned_pass scanned;
        ok = scanned_pass_init(&scanned, scene, &scene->passes[i], error);
        length += scanned.source.text.length;
        if (ok && length > SCANNED_LIMIT)
            ok = fail(error,
                      "%s: its passes add up to more than the limit of %d KB of code; shorten it, "
                      "or use fewer passes",
                      scene->path, SCANNED_LIMIT / 1024);
        if (ok)
            reads_last_frame |=
                scene_adopt_uniforms(scene, &scene->passes[i], &scanned.symbols, last_frame);
        scanned_pass_finish(&scanned);
    }
    if (ok && reads_last_frame && last_frame) {
        scene->passes[scene->pass_count - 1].wants_float = scene->dialect == DIALECT_TWIGL_GEEK;
        scene_add_copy_pass(scene, last_frame);
    }
    return ok;
}

bool pasted_load(struct scene *scene, const char *text, struct error *error)
{
    return recognise(scene, text, error) && pasted_feed_passes(scene, "image", error);
}
