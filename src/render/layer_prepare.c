#include "render/layer_prepare.h"

#include "base/clock.h"
#include "base/log.h"
#include "render/build.h"
#include "render/trial.h"

/* The scene on the screen puts off its own redraws meanwhile, and this is what a Zero 2 can spare.
 */
enum { STRIPS_PER_FRAME_OF_PREPARING = 2 };

static const double SMALLEST_SCALE = 0.25;
static const double LONGEST_FRAME = 2; /* seconds; a Pi 4 takes its GPU for hung well before that */

static bool build_pass(struct layer *layer, struct pass *pass, struct error *error)
{
    if (!mesh_init(&pass->mesh, pass->spec->grid, error))
        return fail(error, "%s: %s", layer->playback->scene->path, error->text);
    struct wiring wiring = {layer->playback, &layer->uniforms, &layer->textures, layer->passes};
    if (!build_program(pass, layer->gpu, layer->playback, error) ||
        !wiring_connect(&wiring, pass, error))
        return false;
    layer->has_feedback |= pass->reads_last_frame;
    return true;
}

static bool try_pass(struct layer *layer, struct pass *pass, struct error *error)
{
    double seconds_per_pixel = 0;
    bool is_timed = layer->frame_budget > 0 && !pass_is_slow(pass);
    if (!trial_run(pass, pass == layer_screen_pass(layer), is_timed ? &seconds_per_pixel : NULL,
                   error))
        return false;
    struct size size = layer_pass_size(layer, pass, FULL_SCALES);
    layer->trial_seconds += seconds_per_pixel * size.width * size.height;
    double least = layer->trial_seconds * SMALLEST_SCALE * SMALLEST_SCALE;
    if (least > LONGEST_FRAME)
        return fail(
            error,
            "%s: too heavy for this GPU: a frame would take %.0f s even at a quarter of the size; "
            "simplify it",
            pass->spec->fragment.path, least);
    if (layer->frame_budget > 0)
        layer->fitting_scale =
            clamp(sqrt(layer->frame_budget / fmax(layer->trial_seconds, 1e-9)), SMALLEST_SCALE, 1);
    return true;
}

static bool create_targets(struct layer *layer, struct error *error)
{
    const char *path = layer->playback->scene->path;
    if (layer->has_feedback && layer->fitting_scale > 0) {
        layer->scales = (struct scales){layer->fitting_scale, 1};
        layer->fitting_scale = 1; /* all that is left at the screen's size is a copy */
    }
    const struct scene *scene = layer->playback->scene;
    for (int i = 0; i < scene->pass_count - !scene->has_overlay; i++) {
        struct pass *pass = &layer->passes[i];
        if (pass->spec->wants_float && layer->gpu->deepest == DEPTH_BYTE)
            log_warning(
                "%s: this GPU has only 8-bit buffers, so it may look wrong; a Pi 4 has float ones",
                path);
        struct size size = layer_pass_size(layer, pass, layer->scales);
        if (!pass_targets_create(pass, layer->gpu, size, layer->has_feedback, error))
            return fail(error, "%s: %s", path, error->text);
    }
    return true;
}

/* Draws a pass for the first time, or one strip of a slow one. Returns whether it is whole. */
static bool draw_first(struct layer *layer, struct pass *pass)
{
    if (pass_is_slow(pass))
        return slow_pass_draw_first(pass, layer->playback->time);
    pass_draw_whole(pass);
    return true;
}

/* One step of all that can fail. */
static bool take_fallible_step(struct layer *layer, struct error *error)
{
    const struct scene *scene = layer->playback->scene;
    if (layer->passes_built < scene->pass_count)
        return build_pass(layer, &layer->passes[layer->passes_built++], error);
    if (!texture_set_is_loaded(&layer->textures))
        return texture_set_load_band(&layer->textures, error);
    layer_step_clock(layer, true);
    if (!scene->is_built_in && layer->passes_tried < scene->pass_count)
        return try_pass(layer, &layer->passes[layer->passes_tried++], error);
    return layer->has_targets = create_targets(layer, error);
}

enum progress layer_prepare(struct layer *layer, double deadline, struct error *error)
{
    int screen = layer->playback->scene->pass_count - 1;
    int strips = 0;
    do {
        if (!layer->has_targets) {
            if (!take_fallible_step(layer, error))
                return PROGRESS_FAILED;
        } else if (layer->passes_drawn < screen) {
            layer->passes_drawn += draw_first(layer, &layer->passes[layer->passes_drawn]);
            if (isfinite(deadline) && ++strips == STRIPS_PER_FRAME_OF_PREPARING)
                break;
        } else {
            pass_capture(&layer->passes[screen]);
            return PROGRESS_DONE;
        }
    } while (clock_monotonic() < deadline);
    return PROGRESS_MORE;
}

bool layer_is_proven(const struct layer *layer)
{
    return layer->has_targets;
}
