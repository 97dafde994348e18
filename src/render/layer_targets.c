/* What a layer's passes draw into, and at what size. */
#include "base/log.h"
#include "render/layer.h"
#include "render/slow_pass.h"

/* Slow passes ignore the render scale: they cost little, and redrawing them would cost much. */
static struct size size_of(const struct layer *layer, const struct pass *pass)
{
    if (pass->spec->fixed_size.width)
        return pass->spec->fixed_size;
    double least = fmin(1, pass->spec->min_side / fmin(layer->screen.width, layer->screen.height));
    double factor =
        fmax(pass->spec->relative_size, least) * (pass_is_slow(pass) ? 1 : layer->scale);
    double fits =
        layer->gpu->textures.longest_side / fmax(layer->screen.width, layer->screen.height);
    return size_scaled(layer->screen, fmin(factor, fits));
}

/* On failure the pass keeps what it had. */
static bool give_target(const struct layer *layer, struct pass *pass, struct target *target,
                        struct sampling sampling, struct error *error)
{
    struct target made;
    enum depth depth = pass->spec->wants_float ? layer->gpu->deepest : DEPTH_BYTE;
    if (!target_init_deep(&made, size_of(layer, pass), sampling, depth, error))
        return fail(error, "%s: pass '%s': %s", layer->playback->scene->path, pass->spec->name,
                    error->text);
    framebuffer_clear(made.framebuffer);
    target_finish(target);
    *target = made;
    pass->size_uniform[0] = (float)made.size.width;
    pass->size_uniform[1] = (float)made.size.height;
    pass->size_uniform[2] = 1;
    return true;
}

bool layer_give_targets(struct layer *layer, struct error *error)
{
    if (layer->has_feedback && layer->fitting_scale > 0) {
        layer->scale = layer->fitting_scale;
        layer->fitting_scale = 1; /* all that is left at the screen's size is a copy */
    }
    for (struct pass *pass = layer->passes; pass != layer_screen_pass(layer); pass++) {
        struct sampling sampling = pass->spec->sampling;
        if (pass->spec->wants_float && layer->gpu->deepest == DEPTH_BYTE)
            log_warning(
                "%s: this GPU has only 8-bit buffers, so it may look wrong; a Pi 4 has float ones",
                layer->playback->scene->path);
        bool eases = pass_is_slow(pass) && slow_pass_can_change(pass);
        if (!give_target(layer, pass, &pass->shown, sampling, error) ||
            ((eases || pass->reads_itself) &&
             !give_target(layer, pass, &pass->fresh,
                          eases ? (struct sampling){.filter = FILTER_NEAREST} : sampling, error)))
            return false;
    }
    return true;
}

bool layer_set_scale(struct layer *layer, double scale, struct error *error)
{
    if (layer->has_feedback && layer->has_targets)
        return true;
    layer->scale = scale;
    for (int i = 0; i < layer->passes_built; i++) {
        struct pass *pass = &layer->passes[i];
        if (!pass->shown.texture || size_equal(size_of(layer, pass), pass->shown.size))
            continue;
        if (!give_target(layer, pass, &pass->shown, pass->spec->sampling, error))
            return false;
        if (i < layer->passes_drawn)
            pass_draw_whole(pass);
    }
    return true;
}
