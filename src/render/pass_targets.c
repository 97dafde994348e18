#include "render/pass_targets.h"

#include "render/slow_pass.h"
#include "scene/formula.h"

static const struct sampling UNFILTERED = {.filter = FILTER_NEAREST};

struct size pass_size(const struct pass_spec *spec, const struct gpu *gpu, struct size screen,
                      struct scales scales)
{
    if (spec->fixed_size.width)
        return spec->fixed_size;
    double side = fmin(screen.width, screen.height);
    double share = fmax(spec->relative_size, fmin(1, spec->min_side / side));
    double capped = spec->max_side ? fmin(share, spec->max_side / side) : share;
    double fits = gpu->textures.longest_side / fmax(screen.width, screen.height);
    struct size size =
        size_scaled(screen, fmin(fmin(share * scales.picture, capped * scales.overlay), fits));
    int most = gpu->textures.longest_side;
    return (struct size){
        spec->width_formula ? formula_evaluate(spec->width_formula, size, most) : size.width,
        spec->height_formula ? formula_evaluate(spec->height_formula, size, most) : size.height};
}

static enum depth depth_of(const struct pass *pass, const struct gpu *gpu)
{
    return pass->spec->wants_float ? gpu->deepest : DEPTH_BYTE;
}

/* A slow pass gets `fresh` if it is resized, if it can change, or perhaps if it reads another. */
static bool may_have_fresh(const struct pass *pass)
{
    if (!pass_is_slow(pass) || pass_is_key(pass))
        return pass->reads_itself;
    bool can_change = !pass->spec->fixed_size.width || slow_pass_can_change(pass);
    for (int i = 0; i < pass->input_count; i++)
        can_change |= pass->inputs[i].producer != NULL;
    return can_change;
}

double pass_targets_bytes(const struct pass *pass, const struct gpu *gpu, struct size size)
{
    int count = 1 + may_have_fresh(pass) + 2 * pass->keeps_keys;
    return count * texture_bytes(size, 4, depth_of(pass, gpu), pass->spec->sampling);
}

static bool make_target(struct target *target, const struct pass *pass, const struct gpu *gpu,
                        struct size size, struct sampling sampling, struct error *error)
{
    return target_init_deep(target, size, sampling, depth_of(pass, gpu), error) ||
           fail(error, "pass '%s': %s", pass->spec->name, error->text);
}

/* Those that a pass does not have are zeroed. */
struct targets {
    struct target shown, fresh, before, after;
};

static void finish(struct targets targets)
{
    target_finish(&targets.shown);
    target_finish(&targets.fresh);
    target_finish(&targets.before);
    target_finish(&targets.after);
}

static void adopt(struct pass *pass, struct targets targets)
{
    finish((struct targets){pass->shown, pass->fresh, pass->before, pass->after});
    pass->shown = targets.shown;
    pass->fresh = targets.fresh;
    pass->before = targets.before;
    pass->after = targets.after;
    pass->size_uniform[0] = (float)targets.shown.size.width;
    pass->size_uniform[1] = (float)targets.shown.size.height;
    pass->size_uniform[2] = 1;
}

static bool make_targets(struct targets *targets, bool can_change, const struct pass *pass,
                         const struct gpu *gpu, struct size size, struct error *error)
{
    struct sampling sampling = pass->spec->sampling;
    *targets = (struct targets){0};
    bool ok = make_target(&targets->shown, pass, gpu, size, sampling, error);
    if (pass->keeps_keys)
        ok = ok && make_target(&targets->before, pass, gpu, size, sampling, error) &&
             make_target(&targets->after, pass, gpu, size, sampling, error);
    if (can_change && !pass_is_key(pass))
        ok = ok && make_target(&targets->fresh, pass, gpu, size,
                               pass_is_slow(pass) ? UNFILTERED : sampling, error);
    if (!ok)
        finish(*targets);
    return ok;
}

bool pass_targets_create(struct pass *pass, const struct gpu *gpu, struct size size,
                         bool is_cleared, struct error *error)
{
    struct targets targets;
    bool can_change = pass_is_slow(pass) ? slow_pass_can_change(pass) : pass->reads_itself;
    if (!make_targets(&targets, can_change, pass, gpu, size, error))
        return false;
    if (is_cleared)
        framebuffer_clear(targets.shown.framebuffer);
    if (pass_keeps_pixels(pass))
        framebuffer_clear(targets.fresh.framebuffer);
    adopt(pass, targets);
    return true;
}

static void copy_filtered(const struct gpu *gpu, const struct target *from, const struct target *to)
{
    glBindTexture(GL_TEXTURE_2D, from->texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    gpu_copy_target(gpu, from, to);
}

/* A linear filter that shrinks by more than half skips pixels, and leaves edges jagged. `from` is
 * left with a linear filter. */
static void resample(const struct pass *pass, const struct gpu *gpu, const struct target *from,
                     const struct target *to)
{
    struct target halfway = {0};
    struct error ignored; /* one step will do, if memory is short */
    if (from->size.width > 2 * to->size.width &&
        make_target(&halfway, pass, gpu, size_scaled(from->size, 0.5), UNFILTERED, &ignored)) {
        copy_filtered(gpu, from, &halfway);
        from = &halfway;
    }
    copy_filtered(gpu, from, to);
    target_finish(&halfway);
}

bool pass_targets_resize(struct pass *pass, const struct gpu *gpu, struct size size, bool is_drawn,
                         struct error *error)
{
    if (!pass_is_slow(pass) || !is_drawn) {
        if (!pass_targets_create(pass, gpu, size, false, error))
            return false;
        pass->slow = (struct slow_work){0};
        return true;
    }
    struct targets targets;
    if (!make_targets(&targets, true, pass, gpu, size, error))
        return false;
    if (!pass_is_key(pass))
        resample(pass, gpu, &pass->shown, &targets.shown);
    if (pass->keeps_keys) {
        resample(pass, gpu, &pass->before, &targets.before);
        resample(pass, gpu, &pass->after, &targets.after);
        pass_make_mipmaps(pass, &targets.before);
        pass_make_mipmaps(pass, &targets.after);
    }
    adopt(pass, targets);
    pass->slow = (struct slow_work){.is_outdated = true};
    pass_publish(pass);
    return true;
}
