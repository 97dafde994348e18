#include "render/pass.h"

#include <stdlib.h>
#include <string.h>

#include "scene/shaders.h"

static bool suggests_newer_glsl(const char *message)
{
    static const char *const signs[] = {"GLSL ES 3",
                                        "reserved",
                                        "no matching function for call to `te",
                                        "no function with name",
                                        "could not implicitly convert",
                                        "cannot be assigned to"};
    for (int i = 0; i < COUNT(signs); i++)
        if (strstr(message, signs[i]))
            return true;
    return false;
}

static bool compile(struct pass *pass, struct gpu *gpu, const struct playback *playback,
                    struct error *error)
{
    const struct scene *scene = playback->scene;
    struct language language = gpu->language;
    /* Shadertoy's own GLSL is ES 3.00. And the colour of ES 1.00 has half precision, even on its
     * way to a buffer of floats. */
    bool prefers_newer = scene->is_export || (pass->spec->wants_float && !scene->is_built_in);
    bool skips_100 = prefers_newer && language.version > 100;
    struct attempt attempt = {.version = skips_100 ? 300 : 100, .has_skipped_100 = skips_100};
    struct error fault;
    int furthest = -1;
    bool needs_newer;
    do {
        struct shader_pair shaders;
        int line = 0;
        if (scene_build_shaders(&shaders, scene, pass->spec, playback->values, language, attempt,
                                &fault))
            pass->program = program_acquire(&gpu->programs, &shaders, &line, &fault);
        needs_newer = shaders.needs_newer;
        shader_pair_finish(&shaders);
        /* The attempt that got furthest has found the real mistake. Of two that got equally far,
         * prefer the message that names none of our own mp_ identifiers. */
        if (!pass->program &&
            (line > furthest || (line == furthest && strstr(error->text, "`mp_")))) {
            furthest = line;
            *error = fault;
        }
    } while (!pass->program && attempt_next(&attempt, language, fault.text));

    if (!pass->program && language.version == 100 &&
        (needs_newer || suggests_newer_glsl(error->text)))
        error_set(error,
                  "%s" LINE_BREAK
                  "If it runs elsewhere, it needs GLSL ES 3.00, and so a Pi 4 or 5.",
                  error->text);
    return pass->program;
}

static size_t code_length(const char *text)
{
    size_t length = 0;
    for (; *text; text++)
        length += *text > ' ';
    return length;
}

bool pass_compile(struct pass *pass, struct gpu *gpu, const struct playback *playback,
                  const struct program_text *planned, struct error *error)
{
    pass->gpu = gpu;
    pass->program = planned ? program_find(&gpu->programs, planned) : NULL;
    if (!pass->program && !compile(pass, gpu, playback, error))
        return false;
    if (!playback->scene->is_built_in)
        pass->program->code_length =
            code_length(pass->program->text.fragment) + code_length(pass->program->text.vertex);
    return true;
}

/* A slow pass goes straight to where a parameter is heading; blending it in is its ease. */
static const float *wanted(const struct pass *pass, const struct binding *binding)
{
    return pass_is_slow(pass) ? binding->source.settled : binding->source.now;
}

static bool binding_is_stale(const struct pass *pass, const struct binding *binding)
{
    for (int i = 0; i < binding->source.count; i++)
        if (binding->drawn[i] != wanted(pass, binding)[i])
            return true;
    return false;
}

enum staleness pass_staleness(const struct pass *pass)
{
    enum staleness worst = pass->decal ? pass_staleness(pass->decal) : STALE_NOT;
    for (int i = 0; i < pass->binding_count; i++) {
        const struct binding *binding = &pass->bindings[i];
        if (binding_is_stale(pass, binding))
            worst = MAX(worst, uniform_source_is_asked(&binding->source) ? STALE_BY_SETTING
                                                                         : STALE_WITH_TIME);
    }
    for (int i = 0; i < pass->input_count; i++) {
        const struct pass *producer = pass->inputs[i].producer;
        if (!producer || producer->version == pass->inputs[i].version_drawn)
            continue;
        bool has_settled = pass_is_slow(producer) && !pass_is_busy(producer);
        bool is_routine = producer->slow.is_routine || pass_is_key(producer);
        enum staleness settled = is_routine ? STALE_BY_REDRAW : STALE_BY_SETTING;
        worst = MAX(worst, has_settled ? settled : STALE_WITH_TIME);
    }
    return worst;
}

void pass_capture(struct pass *pass)
{
    for (int i = 0; i < pass->binding_count; i++) {
        struct binding *binding = &pass->bindings[i];
        for (int j = 0; j < binding->source.count; j++)
            binding->drawn[j] = wanted(pass, binding)[j];
    }
    for (int i = 0; i < pass->input_count; i++)
        if (pass->inputs[i].producer)
            pass->inputs[i].version_drawn = pass->inputs[i].producer->version;
    if (pass->decal)
        pass_capture(pass->decal);
}

void pass_draw(const struct pass *pass, const struct placement *placement)
{
    GLint last_program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &last_program);
    if ((GLuint)last_program != pass->program->id)
        gpu_unbind_textures(pass->gpu, placement);
    program_use(pass->program, placement);
    struct size size = size_rotated(placement->size, placement->rotation);
    for (int i = 0; i < pass->binding_count; i++) {
        const struct binding *binding = &pass->bindings[i];
        float share = binding->share_of_size;
        const float sized[UNIFORM_FLOATS] = {share * (float)size.width, share * (float)size.height,
                                             share == 1};
        uniform_set(binding->uniform, share != 0 ? sized : binding->drawn);
    }
    for (int unit = 0; unit < pass->input_count; unit++) {
        glUniform1i(pass->inputs[unit].location, unit);
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, *pass->inputs[unit].texture);
        if (pass->inputs[unit].sampling)
            sampling_apply(*pass->inputs[unit].sampling);
    }
    if (pass->spec->is_decal)
        framebuffer_lay_over();
    mesh_draw(&pass->mesh);
    if (pass->spec->is_decal)
        glDisable(GL_BLEND);
    if (pass->decal)
        pass_draw(pass->decal, placement);
}

void pass_make_mipmaps(const struct pass *pass, const struct target *target)
{
    if (pass->spec->sampling.filter == FILTER_MIPMAP) {
        glBindTexture(GL_TEXTURE_2D, target->texture);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
}

void pass_publish(struct pass *pass)
{
    pass->version++;
    pass_make_mipmaps(pass, &pass->shown);
}

void pass_draw_whole(struct pass *pass)
{
    struct target drawn = pass->reads_itself ? pass->fresh : pass->shown;
    struct placement placement = target_placement(&drawn);
    pass_capture(pass);
    if (!pass_keeps_pixels(pass))
        framebuffer_clear(placement.framebuffer);
    pass_draw(pass, &placement);
    if (pass->reads_itself) {
        pass->fresh = pass->shown;
        pass->shown = drawn;
    }
    pass_publish(pass);
}

void pass_finish(struct pass *pass)
{
    program_release(pass->program);
    mesh_finish(&pass->mesh);
    target_finish(&pass->shown);
    target_finish(&pass->fresh);
    target_finish(&pass->before);
    target_finish(&pass->after);
    free(pass->bindings);
    *pass = (struct pass){0};
}
