#include "render/wiring.h"

#include <string.h>

#include "base/log.h"
#include "base/memory.h"

static bool connect_sampler(struct layer *layer, int pass_index, const struct uniform *uniform,
                            struct error *error)
{
    const struct scene *scene = layer->playback->scene;
    struct pass *pass = &layer->passes[pass_index];
    int alias = names_index(NAMES(pass->spec->aliases, pass->spec->alias_count), uniform->name);
    const char *name = alias < 0 ? uniform->name : pass->spec->aliases[alias].source;
    int texture = names_index(NAMES(scene->textures, scene->texture_count), name);
    int producer = names_index(NAMES(scene->passes, pass_index), name);
    if (texture < 0 && producer < 0)
        return fail(error,
                    "nothing feeds the sampler '%s'; in %s, add [texture %s] or an earlier "
                    "[pass %s]",
                    name, MANIFEST_NAME, name, name);
    if (uniform->type != GL_SAMPLER_2D)
        return fail(error, "'%s' must be a sampler2D", uniform->name);
    if (pass->input_count == PASS_INPUT_LIMIT)
        return fail(error, "a pass can read at most %d textures", PASS_INPUT_LIMIT);

    struct pass_input *input = &pass->inputs[pass->input_count++];
    input->location = uniform->location;
    input->producer = texture < 0 ? &layer->passes[producer] : NULL;
    input->texture = texture < 0 ? &input->producer->shown.texture : &layer->textures[texture]->id;
    return true;
}

static bool connect_value(struct layer *layer, struct pass *pass, const struct uniform *uniform,
                          struct error *error)
{
    const struct scene *scene = layer->playback->scene;
    struct uniform_source source = {layer->screen_uniform, layer->screen_uniform, 2, false};
    if (strcmp(uniform->name, "u_screen") != 0 &&
        !playback_find_uniform(layer->playback, uniform->name, &source)) {
        if (scene->has_manifest)
            return fail(error,
                        "nothing feeds the uniform '%s'; in %s, add [parameter %s] or "
                        "[phase %s]",
                        uniform->name, MANIFEST_NAME, uniform->name, uniform->name);
        log_warning("%s: nothing feeds the uniform '%s', so it is 0", scene->path, uniform->name);
        return true;
    }
    if (source.count != uniform->count)
        return fail(error,
                    "the uniform '%s' is given %d number(s) but declared with %d; change "
                    "its type",
                    uniform->name, source.count, uniform->count);
    *APPEND(pass->bindings, pass->binding_count) =
        (struct binding){.uniform = uniform, .source = source};
    return true;
}

bool wiring_connect(struct layer *layer, int pass_index, struct error *error)
{
    struct pass *pass = &layer->passes[pass_index];
    for (int i = 0; i < pass->program->uniform_count; i++) {
        const struct uniform *uniform = &pass->program->uniforms[i];
        if (!(uniform->count ? connect_value(layer, pass, uniform, error)
                             : connect_sampler(layer, pass_index, uniform, error)))
            return fail(error, "%s: %s", pass->spec->fragment_path, error->text);
    }
    return true;
}
