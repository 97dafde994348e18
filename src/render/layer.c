#include "render/layer.h"

#include "base/clock.h"
#include "base/memory.h"
#include "render/pass_probe.h"
#include "render/warnings.h"
#include "scene/memory_limit.h"

enum { SHADERTOY_FPS = 60, FRAME_COUNT_LIMIT = 1 << 24 };
/* A key's strip may take all that a frame can spare, where a slow pass's strip shares it. */
enum { KEY_STRIP_WEIGHT = 2 };

static const double SHORTEST_JUMP =
    10; /* seconds between frames, as when the process was stopped */
static const double SMALLEST_SCALE = 0.25;
static const double LONGEST_FRAME = 2; /* seconds; a Pi 4 takes its GPU for hung well before that */

static struct pass_spec spec_for(const struct gpu *gpu, struct pass_spec spec)
{
    double gain = gpu->root->has_time_to_spare && spec.fine > 0 ? spec.fine : 1;
    spec.relative_size *= gain;
    spec.min_side = (int)lround(spec.min_side * gain);
    spec.max_side = (int)lround(spec.max_side * gain);
    spec.strips = (int)lround(spec.strips * gain);
    return spec;
}

struct layer *layer_create(struct gpu *gpu, struct playback *playback, struct size screen,
                           struct scales scales, double frame_budget)
{
    struct layer *layer = xcalloc(1, sizeof *layer);
    const struct scene *scene = playback->scene;
    *layer =
        (struct layer){.gpu = gpu,
                       .playback = playback_ref(playback),
                       .screen = screen,
                       .scales = scales,
                       .uniforms = {.screen = {(float)screen.width, (float)screen.height},
                                    .surface_size = {(float)screen.width / (float)screen.height, 1},
                                    .time_step = 1.0F / SHADERTOY_FPS,
                                    .frame_rate = SHADERTOY_FPS},
                       .feed_jumps = playback->feeds.jumps,
                       .frame_budget = frame_budget};
    for (int i = 0; i < scene->pass_count; i++) {
        layer->specs[i] = spec_for(gpu, scene->passes[i]);
        layer->passes[i].spec = &layer->specs[i];
        if (layer->specs[i].is_decal)
            layer->passes[i - 1].decal = &layer->passes[i];
    }
    keys_init(&layer->keys, playback, layer->passes);
    gpu->users++;
    texture_set_init(&layer->textures, &gpu->root->textures, scene, playback->values);
    for (int i = 0; i < scene->notices.count; i++)
        warnings_add(&layer->warnings, "%s: %s", scene->path, scene->notices.items[i]);
    return layer;
}

void layer_destroy(struct layer *layer)
{
    if (!layer)
        return;
    if (layer->loan == LAYER_LENT) {
        layer->loan = LAYER_DROPPED;
        return;
    }
    IN_CONTEXT_OF(layer->gpu);
    layer->gpu->users--;
    size_t code_length = 0;
    for (int i = 0; i < layer->playback->scene->pass_count; i++) {
        code_length += layer->passes[i].program ? layer->passes[i].program->code_length : 0;
        pass_finish(&layer->passes[i]);
    }
    trim_heap_after((double)code_length);
    keys_finish(&layer->keys);
    strings_finish(&layer->warnings);
    texture_set_finish(&layer->textures);
    gpu_note_deleted(layer->gpu, layer->playback->scene->is_built_in ? 0 : layer->bytes);
    playback_unref(layer->playback);
    free(layer);
}

struct layer *layer_lend(struct layer *layer)
{
    for (int i = 0; i < layer->passes_built; i++)
        pass_capture(&layer->passes[i]);
    layer->loan = LAYER_LENT;
    return layer;
}

void layer_take_back(struct layer *layer)
{
    bool is_dropped = layer->loan == LAYER_DROPPED;
    layer->loan = LAYER_OWN;
    if (is_dropped)
        layer_destroy(layer);
}

/* A scene that reads its last frame counts the frames that it has really drawn, from the 0 at which
 * it sets itself up. Any other gets the count that Shadertoy would have reached. */
static void step_clock(struct layer *layer, bool is_first)
{
    double time = layer->playback->time;
    if (!is_first) {
        layer->uniforms.time_step = (float)(time - layer->stepped_at);
        layer->uniforms.frame_rate = (float)(1 / (time - layer->stepped_at));
        layer->uniforms.frame++;
    }
    if (!layer->has_feedback)
        layer->uniforms.frame = (float)wrap(round(time * SHADERTOY_FPS), FRAME_COUNT_LIMIT);
    layer->stepped_at = time;
}

struct size layer_pass_size(const struct layer *layer, const struct pass *pass,
                            struct scales scales)
{
    const struct pass *base = layer_base_pass(layer);
    if (!base || pass == base || pass_is_slow(pass))
        scales.overlay = 1;
    return pass_size(pass->spec, layer->gpu, layer->screen, scales);
}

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
    if (!pass_compile(pass, layer->gpu, layer->playback, plan ? &plan->passes[index].text : NULL,
                      error) ||
        !wiring_connect(&wiring, pass, error))
        return false;
    if (pass == layer_screen_pass(layer))
        program_cache_trim(&layer->gpu->programs);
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
static bool add_pass_time(struct layer *layer, const struct pass *pass, double seconds_per_pixel,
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

static bool probe_pass(struct layer *layer, const struct build_plan *plan, int index,
                       struct error *error)
{
    struct pass *pass = &layer->passes[index];
    bool is_timed = layer->frame_budget > 0;
    if (plan)
        return !is_timed ||
               add_pass_time(layer, pass, plan->passes[index].seconds_per_pixel, error);
    bool is_blended = pass == layer_screen_pass(layer);
    double seconds_per_pixel = 0;
    if (!pass_probe_draw(pass, is_blended, error))
        return false;
    return !is_timed ||
           ((pass_is_slow(pass) || pass_probe_time(pass, is_blended, &seconds_per_pixel, error)) &&
            add_pass_time(layer, pass, seconds_per_pixel, error));
}

static bool has_target(const struct scene *scene, int pass)
{
    return !scene->passes[pass].is_decal &&
           (pass < scene->pass_count - 1 || scene->has_overlay_pass);
}

static double bytes_needed(const struct layer *layer, struct size screen, struct scales scales)
{
    const struct scene *scene = layer->playback->scene;
    double bytes = texture_set_bytes(&layer->textures);
    for (int i = 0; i < scene->pass_count; i++) {
        const struct pass *pass = &layer->passes[i];
        bytes += mesh_bytes(pass->spec->grid);
        if (has_target(scene, i))
            bytes += pass_targets_bytes(pass, layer->gpu,
                                        pass_size(pass->spec, layer->gpu, screen, scales));
    }
    return bytes;
}

bool layer_fits_memory(const struct layer *layer, struct size screen, struct scales scales,
                       struct error *error)
{
    AUTO_FREE char *what =
        xasprintf("at %dx%d, its passes and pictures", screen.width, screen.height);
    return (texture_set_fits(&layer->textures, gpu_memory_limit(layer->gpu, (struct size){0, 0}),
                             error) &&
            memory_fits(bytes_needed(layer, screen, scales), gpu_memory_limit(layer->gpu, screen),
                        what, "use fewer or smaller ones, or a lower resolution", error)) ||
           fail(error, "%s: %s", layer->playback->scene->path, error->text);
}

/* A scene that reads its last frame keeps one scale. Until it has been timed, all that is known is
 * the smallest that it could get. Any other may grow to the full size if the scale is auto. */
static bool check_memory(struct layer *layer, bool is_scale_chosen, struct error *error)
{
    struct scales scales = {layer->scales.picture, 1};
    if (layer->frame_budget > 0 && !is_scale_chosen && layer->has_feedback)
        scales.picture = SMALLEST_SCALE;
    else if (layer->frame_budget > 0 && !layer->has_feedback)
        scales = FULL_SCALES;
    if (!layer_fits_memory(layer, layer->screen, scales, error))
        return false;
    layer->bytes = bytes_needed(layer, layer->screen, scales);
    return true;
}

static bool create_targets(struct layer *layer, struct error *error)
{
    const char *path = layer->playback->scene->path;
    if (layer->has_feedback && layer->fitting_scale > 0) {
        layer->scales = (struct scales){layer->fitting_scale, 1};
        layer->fitting_scale = 1; /* all that is left at the screen's size is a copy */
    }
    if (!check_memory(layer, true, error))
        return false;
    const struct scene *scene = layer->playback->scene;
    for (int i = 0; i < scene->pass_count; i++) {
        struct pass *pass = &layer->passes[i];
        if (!has_target(scene, i))
            continue;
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
static bool draw_first(struct layer *layer, struct pass *pass, double strips)
{
    if (pass->spec->is_decal)
        return true;
    if (pass_is_key(pass))
        return keys_draw_first(&layer->keys, pass, layer->gpu, strips);
    if (pass_is_slow(pass))
        return slow_pass_draw_first(pass, layer->playback->time, strips);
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
    if (!texture_set_is_measured(&layer->textures))
        return texture_set_measure_next(&layer->textures, error);
    if (layer->bytes == 0)
        return check_memory(layer, false, error);
    if (!texture_set_is_loaded(&layer->textures))
        return texture_set_load_band(&layer->textures, error);
    step_clock(layer, true);
    if (!scene->is_built_in && layer->passes_probed < scene->pass_count)
        return probe_pass(layer, plan, layer->passes_probed++, error);
    return layer->has_targets = create_targets(layer, error);
}

enum progress layer_prepare(struct layer *layer, const struct build_plan *plan,
                            struct allowance allowance, struct error *error)
{
    IN_CONTEXT_OF(layer->gpu);
    int screen = layer->playback->scene->pass_count - 1;
    do {
        if (!layer->has_targets) {
            if (!take_fallible_step(layer, plan, error))
                return PROGRESS_FAILED;
            continue;
        }
        if (allowance.strips <= 0)
            break;
        if (layer->passes_drawn == screen)
            return PROGRESS_DONE;
        struct pass *pass = &layer->passes[layer->passes_drawn];
        allowance.strips -= pass_is_key(pass) ? KEY_STRIP_WEIGHT : 1;
        layer->passes_drawn += draw_first(layer, pass, allowance.halves_strips ? 0.5 : 1);
    } while (clock_monotonic() < allowance.deadline);
    return PROGRESS_MORE;
}

bool layer_is_proven(const struct layer *layer)
{
    return layer->has_targets;
}

bool layer_set_scales(struct layer *layer, struct scales scales, struct error *error)
{
    if (layer->loan != LAYER_OWN || (layer->has_feedback && layer->has_targets))
        return true;
    IN_CONTEXT_OF(layer->gpu);
    struct scales before = layer->scales;
    layer->scales = scales;
    if (layer->has_targets && scales.picture > before.picture &&
        !check_memory(layer, true, error)) {
        layer->scales = before;
        return false;
    }
    for (int i = 0; i < layer->passes_built; i++) {
        struct pass *pass = &layer->passes[i];
        struct size size = layer_pass_size(layer, pass, scales);
        bool is_drawn = i < layer->passes_drawn;
        if (!pass->shown.texture || size_equal(size, pass->shown.size))
            continue;
        if (!pass_targets_resize(pass, layer->gpu, size, is_drawn, error))
            return fail(error, "%s: %s", layer->playback->scene->path, error->text);
        if (is_drawn && !pass_is_slow(pass))
            pass_draw_whole(pass);
        if (is_drawn && pass_is_key(pass))
            keys_restart(&layer->keys);
    }
    return true;
}

static void update_frame_pass(struct pass *pass, bool has_stepped)
{
    if (pass->reads_last_frame ? has_stepped : pass_staleness(pass) != STALE_NOT)
        pass_draw_whole(pass);
}

/* The player fades to a new layer when the date or the place jumps. This is for when that fails,
 * and for a gap in the frames. */
static void follow_jump(struct layer *layer, double scene_seconds, struct redraw_pace pace)
{
    if (scene_seconds < SHORTEST_JUMP && layer->feed_jumps == layer->playback->feeds.jumps)
        return;
    layer->feed_jumps = layer->playback->feeds.jumps;
    keys_jump(&layer->keys, scene_seconds, pace);
    for (int i = 0; i < layer->playback->scene->pass_count - 1; i++)
        layer->passes[i].slow.is_outdated |= pass_staleness(&layer->passes[i]) != STALE_NOT;
}

static bool is_any_pass_busy(const struct layer *layer)
{
    bool is_busy = false;
    for (int i = 0; i < layer->playback->scene->pass_count; i++)
        is_busy |= pass_is_busy(&layer->passes[i]);
    return is_busy;
}

/* `step` is how far the scene's time has moved. */
static struct activity update_passes_live(struct layer *layer, double seconds, double step,
                                          struct redraw_pace pace)
{
    double time = layer->playback->time;
    double scene_seconds = clamp(step, 0, seconds);
    follow_jump(layer, scene_seconds, pace);
    struct activity activity = {0};
    pace.is_crowded = !layer->gpu->root->has_time_to_spare && is_any_pass_busy(layer);
    activity.redrawing =
        keys_update(&layer->keys, seconds, scene_seconds, pace) && !layer->keys.is_hurried;
    for (int i = 0; i < layer->playback->scene->pass_count - 1; i++) {
        struct pass *pass = &layer->passes[i];
        if (pass_is_key(pass))
            continue;
        /* One slow pass at a time keeps the worst frame low, and gives each its final inputs. */
        if (pass_is_slow(pass))
            activity.redrawing |=
                slow_pass_update(pass, layer->gpu, time, seconds, pace, !activity.in_slow_pass) &&
                pass->slow.is_routine;
        else
            update_frame_pass(pass, step > 0);
        activity.in_slow_pass |= pass_is_busy(pass);
    }
    activity.busy = activity.in_slow_pass || keys_are_busy(&layer->keys);
    return activity;
}

static void update_passes_for_film(struct layer *layer, double seconds)
{
    bool needs_key = keys_update_film(&layer->keys, seconds);
    for (int i = 0; i < layer->playback->scene->pass_count - 1; i++) {
        struct pass *pass = &layer->passes[i];
        if (pass->spec->is_decal)
            continue;
        if (!pass_is_slow(pass))
            update_frame_pass(pass, true);
        else if (!pass_is_key(pass))
            slow_pass_update_film(pass, layer->playback->time);
        else if (needs_key)
            keys_draw_for_film(&layer->keys, pass, layer->gpu);
    }
}

struct activity layer_update(struct layer *layer, double seconds, struct redraw_pace pace)
{
    IN_CONTEXT_OF(layer->gpu);
    double step = layer->playback->time - layer->stepped_at;
    if (step > 0)
        step_clock(layer, false);
    const struct pass *base = layer_base_pass(layer);
    unsigned base_version = base ? base->version : 0;
    struct activity activity = {0};
    if (pace.is_film)
        update_passes_for_film(layer, seconds);
    else
        activity = update_passes_live(layer, seconds, step, pace);
    int screen = layer->playback->scene->pass_count - 1;
    activity.changed = pass_staleness(&layer->passes[screen]) != STALE_NOT ||
                       (base && base->version != base_version);
    pass_capture(&layer->passes[screen]);
    return activity;
}

void layer_draw_overlay(const struct layer *layer)
{
    if (!layer_base_pass(layer))
        return;
    IN_CONTEXT_OF(layer->gpu);
    struct placement placement = target_placement(&layer_screen_pass(layer)->shown);
    framebuffer_clear(placement.framebuffer);
    pass_draw(layer_screen_pass(layer), &placement);
}

void layer_draw(const struct layer *layer, const struct gpu *gpu, const struct placement *placement)
{
    const struct pass *base = layer_base_pass(layer);
    const struct pass *last = layer_screen_pass(layer);
    if (base)
        gpu_compose(gpu, &base->shown, last->shown.texture, placement);
    else
        pass_draw(last, placement);
}
