#include "render/pass_targets.h"

#include "render/slow_pass.h"

/* Slow passes ignore the render scale: they cost little, and redrawing them would cost much. */
static struct size size_of(const struct pass *pass, const struct gpu *gpu, struct size screen,
                           double scale)
{
    if (pass->spec->fixed_size.width)
        return pass->spec->fixed_size;
    double least = fmin(1, pass->spec->min_side / fmin(screen.width, screen.height));
    double factor = fmax(pass->spec->relative_size, least) * (pass_is_slow(pass) ? 1 : scale);
    double fits = gpu->textures.longest_side / fmax(screen.width, screen.height);
    return size_scaled(screen, fmin(factor, fits));
}

/* On failure the pass keeps what it had. */
static bool replace_target(struct pass *pass, const struct gpu *gpu, struct target *target,
                           struct size size, struct sampling sampling, struct error *error)
{
    struct target made;
    enum depth depth = pass->spec->wants_float ? gpu->deepest : DEPTH_BYTE;
    if (!target_init_deep(&made, size, sampling, depth, error))
        return fail(error, "pass '%s': %s", pass->spec->name, error->text);
    framebuffer_clear(made.framebuffer);
    target_finish(target);
    *target = made;
    pass->size_uniform[0] = (float)made.size.width;
    pass->size_uniform[1] = (float)made.size.height;
    pass->size_uniform[2] = 1;
    return true;
}

bool pass_targets_create(struct pass *pass, const struct gpu *gpu, struct size screen, double scale,
                         struct error *error)
{
    struct size size = size_of(pass, gpu, screen, scale);
    struct sampling sampling = pass->spec->sampling;
    if (!replace_target(pass, gpu, &pass->shown, size, sampling, error))
        return false;
    if (pass_is_slow(pass) && slow_pass_can_change(pass))
        return replace_target(pass, gpu, &pass->fresh, size,
                              (struct sampling){.filter = FILTER_NEAREST}, error);
    return !pass->reads_itself || replace_target(pass, gpu, &pass->fresh, size, sampling, error);
}

bool pass_targets_need_resizing(const struct pass *pass, const struct gpu *gpu, struct size screen,
                                double scale)
{
    return pass->shown.texture && !size_equal(size_of(pass, gpu, screen, scale), pass->shown.size);
}

bool pass_targets_resize(struct pass *pass, const struct gpu *gpu, struct size screen, double scale,
                         struct error *error)
{
    return replace_target(pass, gpu, &pass->shown, size_of(pass, gpu, screen, scale),
                          pass->spec->sampling, error);
}
