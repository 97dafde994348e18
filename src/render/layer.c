#include "render/layer.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "render/build.h"
#include "render/pass_targets.h"
#include "render/slow_pass.h"
#include "render/trial.h"

/* No fade runs meanwhile, so the GPU has a second scene's worth of time to spare. */
enum { STRIPS_PER_FRAME_OF_PREPARING = 3 };
enum { SHADERTOY_FPS = 60, FRAME_COUNT_LIMIT = 1 << 24 };

static const double SMALLEST_SCALE = 0.25;
static const double LONGEST_FRAME = 2; /* seconds; a Pi 4 takes its GPU for hung well before that */

struct layer *layer_create(struct gpu *gpu, struct playback *playback, struct size screen,
                           double scale, double frame_budget)
{
    struct layer *layer = xcalloc(1, sizeof *layer);
    const struct scene *scene = playback->scene;
    *layer =
        (struct layer){.gpu = gpu,
                       .playback = playback_ref(playback),
                       .screen = screen,
                       .scale = scale,
                       .uniforms = {.screen = {(float)screen.width, (float)screen.height},
                                    .surface_size = {(float)screen.width / (float)screen.height, 1},
                                    .time_step = 1.0F / SHADERTOY_FPS,
                                    .frame_rate = SHADERTOY_FPS},
                       .frame_budget = frame_budget};
    for (int i = 0; i < scene->pass_count; i++)
        layer->passes[i].spec = &scene->passes[i];
    texture_set_init(&layer->textures, &gpu->textures, scene);
    if (scene->notice)
        log_warning("%s: %s", scene->path, scene->notice);
    return layer;
}

void layer_destroy(struct layer *layer)
{
    if (!layer)
        return;
    for (int i = 0; i < layer->playback->scene->pass_count; i++)
        pass_finish(&layer->passes[i]);
    texture_set_finish(&layer->textures);
    playback_unref(layer->playback);
    free(layer);
}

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
    struct size size = pass->spec->fixed_size.width
                           ? pass->spec->fixed_size
                           : size_scaled(layer->screen, pass->spec->relative_size);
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
        layer->scale = layer->fitting_scale;
        layer->fitting_scale = 1; /* all that is left at the screen's size is a copy */
    }
    for (struct pass *pass = layer->passes; pass != layer_screen_pass(layer); pass++) {
        if (pass->spec->wants_float && layer->gpu->deepest == DEPTH_BYTE)
            log_warning(
                "%s: this GPU has only 8-bit buffers, so it may look wrong; a Pi 4 has float ones",
                path);
        if (!pass_targets_create(pass, layer->gpu, layer->screen, layer->scale, error))
            return fail(error, "%s: %s", path, error->text);
    }
    return true;
}

/* A scene with a memory counts the frames that it has really drawn, from the 0 at which it sets
 * itself up. Any other gets the count that it would have had where it came from. */
static void step_clock(struct layer *layer, bool is_first)
{
    double time = layer->playback->time;
    if (!is_first) {
        layer->uniforms.time_step = (float)(time - layer->stepped_at);
        layer->uniforms.frame_rate = 1 / layer->uniforms.time_step;
        layer->uniforms.frame++;
    }
    if (!layer->has_feedback)
        layer->uniforms.frame = (float)wrap(round(time * SHADERTOY_FPS), FRAME_COUNT_LIMIT);
    layer->stepped_at = time;
}

/* Draws a pass for the first time, or one strip of a slow one. Returns whether it is whole. */
static bool draw_first(struct layer *layer, struct pass *pass)
{
    if (!pass_is_slow(pass)) {
        pass_draw_whole(pass);
        return true;
    }
    if (!pass->strips_left)
        slow_pass_start(pass, &pass->shown, layer->playback->time);
    slow_pass_draw_strip(pass, &pass->shown);
    if (pass->strips_left)
        return false;
    pass_publish(pass);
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
    step_clock(layer, true);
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

bool layer_set_scale(struct layer *layer, double scale, struct error *error)
{
    if (layer->has_feedback && layer->has_targets)
        return true;
    layer->scale = scale;
    for (int i = 0; i < layer->passes_built; i++) {
        struct pass *pass = &layer->passes[i];
        if (!pass_targets_need_resizing(pass, layer->gpu, layer->screen, scale))
            continue;
        if (!pass_targets_resize(pass, layer->gpu, layer->screen, scale, error))
            return fail(error, "%s: %s", layer->playback->scene->path, error->text);
        if (i < layer->passes_drawn)
            pass_draw_whole(pass);
    }
    return true;
}

struct activity layer_update(struct layer *layer, double seconds)
{
    bool has_stepped = layer->playback->time > layer->stepped_at;
    if (has_stepped)
        step_clock(layer, false);
    struct activity activity = {0};
    int screen = layer->playback->scene->pass_count - 1;
    for (int i = 0; i < screen; i++) {
        struct pass *pass = &layer->passes[i];
        /* One slow pass at a time keeps the worst frame low, and gives each its final inputs. */
        if (pass_is_slow(pass))
            slow_pass_update(pass, layer->gpu, layer->playback->time, seconds, !activity.busy);
        else if (pass->reads_last_frame ? has_stepped : pass_staleness(pass) != STALE_NOT)
            pass_draw_whole(pass);
        activity.busy |= pass_is_busy(pass);
    }
    activity.changed = pass_staleness(&layer->passes[screen]) != STALE_NOT;
    pass_capture(&layer->passes[screen]);
    return activity;
}
