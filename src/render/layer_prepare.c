#include "render/layer_prepare.h"

#include "base/clock.h"
#include "render/build.h"
#include "render/trial.h"
#include "render/warnings.h"

/* A key's strip or a texture's mipmaps may take all that a frame can spare, where a slow pass's
 * strip shares it. */
enum { KEY_STRIP_WEIGHT = 2, MIPMAP_WEIGHT = 2 };

static const double SMALLEST_SCALE = 0.25;
static const double LONGEST_FRAME = 2; /* seconds; a Pi 4 takes its GPU for hung well before that */

static void warn_of_stand_ins(struct layer *layer, const struct pass *pass)
{
    const char *path = pass->spec->fragment.path;
    if (pass->program->text.fakes_derivatives)
        warnings_add(&layer->warnings,
                     "%s: this GPU has no derivatives, so they are guessed; a Pi 4 has them", path);
    if (pass->program->text.flattens && !layer->playback->scene->notices.count)
        warnings_add(&layer->warnings, "%s: a flat texture stands in for its cube map or volume",
                     path);
}

static bool build_pass(struct layer *layer, const struct build_plan *plan, int index,
                       struct error *error)
{
    struct pass *pass = &layer->passes[index];
    if (!mesh_init(&pass->mesh, pass->spec->grid, error))
        return fail(error, "%s: %s", layer->playback->scene->path, error->text);
    struct wiring wiring = {layer->playback, &layer->uniforms, &layer->textures,
                            layer->passes,   &layer->keys,     &layer->warnings};
    if (!build_program(pass, layer->gpu, layer->playback, plan ? &plan->passes[index].text : NULL,
                       error) ||
        !wiring_connect(&wiring, pass, error))
        return false;
    warn_of_stand_ins(layer, pass);
    if (plan && plan->is_flat)
        warnings_add(&layer->warnings, "%s: " FLAT_WARNING, layer->playback->scene->path);
    /* Shadertoy's buffers always take turns, and shaders that discard count on it. */
    if (pass_keeps_pixels(pass))
        pass->reads_last_frame = pass->reads_itself = true;
    layer->has_feedback |= pass->reads_last_frame;
    return true;
}

/* Adds the pass to the time that a frame takes. */
static bool weigh_pass(struct layer *layer, const struct pass *pass, double seconds_per_pixel,
                       struct error *error)
{
    struct size size = layer_pass_size(layer, pass, FULL_SCALES);
    layer->trial_seconds += seconds_per_pixel * size.width * size.height;
    double least = layer->trial_seconds * SMALLEST_SCALE * SMALLEST_SCALE;
    if (least > LONGEST_FRAME)
        return fail(
            error,
            "%s: too heavy for this GPU: a frame would take %.0f s even at a quarter of the size; "
            "simplify it",
            pass->spec->fragment.path, least);
    layer->fitting_scale =
        clamp(sqrt(layer->frame_budget / fmax(layer->trial_seconds, 1e-9)), SMALLEST_SCALE, 1);
    return true;
}

static bool try_pass(struct layer *layer, const struct build_plan *plan, int index,
                     struct error *error)
{
    struct pass *pass = &layer->passes[index];
    bool is_timed = layer->frame_budget > 0;
    if (plan)
        return !is_timed || weigh_pass(layer, pass, plan->passes[index].seconds_per_pixel, error);
    bool is_blended = pass == layer_screen_pass(layer);
    double seconds_per_pixel = 0;
    texture_set_make_mipmaps(&layer->textures);
    if (!trial_draw(pass, is_blended, error))
        return false;
    return !is_timed ||
           ((pass_is_slow(pass) || trial_time(pass, is_blended, &seconds_per_pixel, error)) &&
            weigh_pass(layer, pass, seconds_per_pixel, error));
}

static bool create_targets(struct layer *layer, struct error *error)
{
    const char *path = layer->playback->scene->path;
    if (layer->has_feedback && layer->fitting_scale > 0) {
        layer->scales = (struct scales){layer->fitting_scale, 1};
        layer->fitting_scale = 1; /* all that is left at the screen's size is a copy */
    }
    const struct scene *scene = layer->playback->scene;
    for (int i = 0; i < scene->pass_count - !scene->has_overlay_pass; i++) {
        struct pass *pass = &layer->passes[i];
        if (pass->spec->wants_float && layer->gpu->deepest == DEPTH_BYTE)
            warnings_add(
                &layer->warnings,
                "%s: this GPU has only 8-bit buffers, so it may look wrong; a Pi 4 has float ones",
                path);
        struct size size = layer_pass_size(layer, pass, layer->scales);
        if (!pass_targets_create(pass, layer->gpu, size, layer->has_feedback, error))
            return fail(error, "%s: %s", path, error->text);
    }
    return true;
}

/* Draws a pass for the first time, or one strip of a slow one. Returns whether it is whole. */
static bool draw_first(struct layer *layer, struct pass *pass, bool is_draft)
{
    if (pass_is_key(pass))
        return keys_draw_first(&layer->keys, pass, layer->gpu, is_draft);
    if (pass_is_slow(pass))
        return slow_pass_draw_first(pass, layer->playback->time);
    pass_draw_whole(pass);
    return true;
}

/* One step of all that can fail. */
static bool take_fallible_step(struct layer *layer, const struct build_plan *plan,
                               struct error *error)
{
    const struct scene *scene = layer->playback->scene;
    if (layer->passes_built < scene->pass_count)
        return build_pass(layer, plan, layer->passes_built++, error);
    if (!texture_set_is_loaded(&layer->textures))
        return texture_set_load_band(&layer->textures, error);
    layer_step_clock(layer, true);
    if (!scene->is_built_in && layer->passes_tried < scene->pass_count)
        return try_pass(layer, plan, layer->passes_tried++, error);
    return layer->has_targets = create_targets(layer, error);
}

enum progress layer_prepare(struct layer *layer, const struct build_plan *plan,
                            struct allowance allowance, struct error *error)
{
    int screen = layer->playback->scene->pass_count - 1;
    do {
        if (!layer->has_targets) {
            if (!take_fallible_step(layer, plan, error))
                return PROGRESS_FAILED;
            continue;
        }
        if (allowance.strips <= 0)
            break;
        if (texture_set_make_next_mipmaps(&layer->textures)) {
            allowance.strips -= MIPMAP_WEIGHT;
            continue;
        }
        if (layer->passes_drawn == screen)
            return PROGRESS_DONE;
        struct pass *pass = &layer->passes[layer->passes_drawn];
        allowance.strips -= pass_is_key(pass) ? KEY_STRIP_WEIGHT : 1;
        layer->passes_drawn += draw_first(layer, pass, allowance.is_draft);
    } while (clock_monotonic() < allowance.deadline);
    return PROGRESS_MORE;
}

bool layer_is_proven(const struct layer *layer)
{
    return layer->has_targets;
}
