#include "render/layer.h"

#include "base/clock.h"
#include "base/memory.h"
#include "render/slow_pass.h"
#include "render/wiring.h"

/* No fade runs meanwhile, so the GPU has a second scene's worth of time to spare. */
enum { STRIPS_PER_FRAME_OF_PREPARING = 3 };

struct layer *layer_create(struct gpu *gpu, struct playback *playback, struct size screen,
                           double scale)
{
    struct layer *layer = xcalloc(1, sizeof *layer);
    layer->gpu = gpu;
    layer->playback = playback_ref(playback);
    layer->screen = screen;
    layer->screen_uniform[0] = (float)screen.width;
    layer->screen_uniform[1] = (float)screen.height;
    layer->scale = scale;
    const struct scene *scene = playback->scene;
    for (int i = 0; i < scene->texture_count; i++)
        layer->textures[i] = texture_acquire(&gpu->textures, &scene->textures[i]);
    return layer;
}

void layer_destroy(struct layer *layer)
{
    if (!layer)
        return;
    for (int i = 0; i < layer->playback->scene->pass_count; i++)
        pass_finish(&layer->passes[i]);
    for (int i = 0; i < layer->playback->scene->texture_count; i++)
        texture_release(&layer->gpu->textures, layer->textures[i]);
    playback_unref(layer->playback);
    free(layer);
}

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

static bool build_pass(struct layer *layer, int index, struct error *error)
{
    const struct scene *scene = layer->playback->scene;
    struct pass *pass = &layer->passes[index];
    pass->spec = &scene->passes[index];
    struct shader_pair shaders;
    if (shader_pair_build(&shaders, scene, pass->spec, layer->playback->values, error))
        pass->program = program_acquire(&layer->gpu->programs, &shaders, error);
    shader_pair_finish(&shaders);
    if (!pass->program || !wiring_connect(layer, index, error))
        return false;

    mesh_init(&pass->mesh, pass->spec->grid);
    if (pass == layer_screen_pass(layer))
        return true;
    struct size size = size_of(layer, pass);
    bool needs_second = pass_is_slow(pass) && slow_pass_can_change(pass);
    return (target_init(&pass->shown, size, pass->spec->sampling, error) &&
            (!needs_second || target_init(&pass->fresh, size,
                                          (struct sampling){.filter = FILTER_NEAREST}, error))) ||
           fail(error, "%s: pass '%s': %s", scene->path, pass->spec->name, error->text);
}

static void draw_whole(struct pass *pass)
{
    struct placement placement = target_placement(&pass->shown);
    pass_capture(pass);
    framebuffer_clear(placement.framebuffer);
    pass_draw(pass, &placement);
    pass_publish(pass);
}

/* Draws a pass for the first time, or one strip of a slow one. Returns whether it is whole. */
static bool draw_first(struct layer *layer, struct pass *pass)
{
    if (!pass_is_slow(pass)) {
        draw_whole(pass);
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

enum progress layer_prepare(struct layer *layer, double deadline, struct error *error)
{
    const struct scene *scene = layer->playback->scene;
    int strips = 0;
    do {
        if (layer->passes_built < scene->pass_count) {
            if (!build_pass(layer, layer->passes_built++, error))
                return PROGRESS_FAILED;
        } else if (layer->textures_loaded < scene->texture_count) {
            enum progress progress =
                texture_load(&layer->gpu->textures, layer->textures[layer->textures_loaded], error);
            if (progress == PROGRESS_FAILED)
                return PROGRESS_FAILED;
            layer->textures_loaded += progress == PROGRESS_DONE;
        } else if (layer->passes_drawn < scene->pass_count - 1) {
            layer->passes_drawn += draw_first(layer, &layer->passes[layer->passes_drawn]);
            if (isfinite(deadline) && ++strips == STRIPS_PER_FRAME_OF_PREPARING)
                break;
        } else {
            pass_capture(&layer->passes[scene->pass_count - 1]);
            return PROGRESS_DONE;
        }
    } while (clock_monotonic() < deadline);
    return PROGRESS_MORE;
}

bool layer_is_proven(const struct layer *layer)
{
    const struct scene *scene = layer->playback->scene;
    return layer->passes_built == scene->pass_count &&
           layer->textures_loaded == scene->texture_count;
}

bool layer_set_scale(struct layer *layer, double scale, struct error *error)
{
    layer->scale = scale;
    for (int i = 0; i < layer->passes_built; i++) {
        struct pass *pass = &layer->passes[i];
        if (!pass->shown.texture || size_equal(size_of(layer, pass), pass->shown.size))
            continue;
        struct target resized;
        if (!target_init(&resized, size_of(layer, pass), pass->spec->sampling, error))
            return false;
        target_finish(&pass->shown);
        pass->shown = resized;
        if (i < layer->passes_drawn)
            draw_whole(pass);
    }
    return true;
}

struct activity layer_update(struct layer *layer, double seconds)
{
    struct activity activity = {0};
    int screen = layer->playback->scene->pass_count - 1;
    for (int i = 0; i < screen; i++) {
        struct pass *pass = &layer->passes[i];
        /* One slow pass at a time keeps the worst frame low, and gives each its final inputs. */
        if (pass_is_slow(pass))
            slow_pass_update(pass, layer->gpu, layer->playback->time, seconds, !activity.busy);
        else if (pass_staleness(pass) != STALE_NOT)
            draw_whole(pass);
        activity.busy |= pass_is_busy(pass);
    }
    activity.changed = pass_staleness(&layer->passes[screen]) != STALE_NOT;
    pass_capture(&layer->passes[screen]);
    return activity;
}
