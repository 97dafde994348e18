#include "render/compositor.h"

#include <limits.h>

/* Backlights glow even at their lowest, so below this the picture goes to black as well. */
static const double BACKLIGHT_FLOOR = 0.02;
static const double SHORT_FADE = 5; /* seconds */

void compositor_init(struct compositor *compositor, struct gpu *gpu, GLuint framebuffer,
                     struct geometry geometry, int rotation)
{
    *compositor = (struct compositor){.gpu = gpu,
                                      .framebuffer = framebuffer,
                                      .geometry = geometry,
                                      .rotation = rotation,
                                      .scales = FULL_SCALES,
                                      .redraw_slowdown = 1};
    gpu->users++;
}

static void drop(struct layer **slot)
{
    layer_destroy(*slot);
    *slot = NULL;
}

void compositor_finish(struct compositor *compositor)
{
    if (!compositor->gpu)
        return;
    drop(&compositor->current);
    drop(&compositor->previous);
    drop(&compositor->pending);
    IN_CONTEXT_OF(compositor->gpu);
    target_finish(&compositor->small);
    caption_texture_finish(&compositor->caption);
    compositor->gpu->users--;
    compositor->gpu = NULL;
}

bool compositor_set_scales(struct compositor *compositor, struct scales scales, enum scaler scaler,
                           struct error *error)
{
    IN_CONTEXT_OF(compositor->gpu);
    struct target small = {0};
    struct size size = size_scaled(compositor_picture_size(compositor), scales.picture);
    if (scaler == SCALER_GL && !target_init(&small, size, (struct sampling){0}, error))
        return false;
    target_finish(&compositor->small);
    compositor->small = small;
    compositor->base_is_stale |= scales.picture != compositor->scales.picture;
    compositor->scales = scales;
    compositor->scaler = scaler;
    compositor->stale = true;

    struct layer *layers[] = {compositor->current, compositor->previous, compositor->pending};
    bool ok = true;
    for (int i = 0; i < COUNT(layers); i++)
        ok &= !layers[i] || layer_set_scales(layers[i], scales, error);
    return ok;
}

struct placement compositor_on_panel(const struct compositor *compositor)
{
    struct rect area = compositor->geometry.area;
    if (compositor->scaler == SCALER_PLANE)
        area.size = compositor_drawn_size(compositor);
    struct placement placement = placement_at_top(
        compositor->framebuffer, compositor->geometry.panel, area.size, compositor->rotation);
    placement.x += area.x;
    placement.y -= area.y;
    return placement;
}

static struct placement scene_placement(const struct compositor *compositor)
{
    return compositor->scaler == SCALER_GL ? target_placement(&compositor->small)
                                           : compositor_on_panel(compositor);
}

void compositor_drop_pending(struct compositor *compositor)
{
    drop(&compositor->pending);
    compositor->pending_readiness = UNREADY;
}

struct layer *compositor_pending_layer(struct compositor *compositor, struct gpu *gpu,
                                       struct playback *playback)
{
    if (!layer_plays(compositor->pending, playback) || compositor->pending->gpu != gpu) {
        compositor_drop_pending(compositor);
        compositor->pending = layer_create(gpu, playback, compositor_picture_size(compositor),
                                           compositor->scales, compositor->frame_budget);
    }
    return compositor->pending;
}

void compositor_make_ready(struct compositor *compositor)
{
    pass_capture(
        &compositor->pending->passes[compositor->pending->playback->scene->pass_count - 1]);
    compositor->pending_readiness = READY;
}

enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 struct error *error)
{
    compositor_follow(compositor, show);
    if (show->previous) /* three scenes at once would not fit a Pi's memory */
        return PROGRESS_MORE;
    struct layer *layer = compositor_pending_layer(compositor, compositor->gpu, show->pending);
    enum progress progress = layer_prepare(
        layer, NULL, (struct allowance){.deadline = INFINITY, .strips = INT_MAX}, error);
    if (progress == PROGRESS_DONE)
        compositor_make_ready(compositor);
    else
        compositor_drop_pending(compositor);
    return progress;
}

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show)
{
    return layer_plays(compositor->pending, show->pending) ? compositor->pending_readiness
                                                           : UNREADY;
}

bool compositor_has_pending_ready(const struct compositor *compositor,
                                  const struct playback *playback)
{
    return layer_plays(compositor->pending, playback) && compositor->pending_readiness == READY;
}

static void move_to(struct compositor *compositor, struct gpu *gpu)
{
    glDeleteFramebuffers(1, &compositor->small.framebuffer);
    compositor->gpu->users--;
    compositor->gpu = gpu;
    gpu->users++;
    gpu_take_screen(gpu);
    compositor->small.framebuffer = framebuffer_create(compositor->small.texture);
}

void compositor_follow(struct compositor *compositor, const struct show *show)
{
    if (compositor_has_pending_ready(compositor, show->current)) {
        drop(&compositor->previous);
        compositor->previous = compositor->current;
        compositor->current = compositor->pending;
        compositor->pending = NULL;
        compositor->stale = compositor->base_is_stale = true;
        if (compositor->gpu != compositor->current->gpu)
            move_to(compositor, compositor->current->gpu);
    }
    if (compositor->current && !show->current) {
        drop(&compositor->current);
        compositor->has_lost_scene = compositor->stale = true;
    }
    if (!layer_plays(compositor->previous, show->previous))
        drop(&compositor->previous);
    /* A screen that has joined others prepares the scene that they are showing. */
    if (!layer_plays(compositor->pending, show->pending ? show->pending : show->current))
        drop(&compositor->pending);
}

struct activity compositor_update(struct compositor *compositor, const struct show *show,
                                  double seconds)
{
    compositor_follow(compositor, show);
    double fade = smoothstep(0, 1, show->fade);
    double brightness =
        fmin(1, show->brightness / (compositor->has_backlight ? BACKLIGHT_FLOOR : 1));
    compositor->stale |=
        fade != compositor->fade_drawn || brightness != compositor->brightness_drawn;
    compositor->fade_drawn = fade;
    compositor->brightness_drawn = brightness;

    struct redraw_pace pace = {compositor->redraw_slowdown,
                               show->previous || show->pending,
                               compositor->interval ? compositor->interval : seconds,
                               compositor->is_film,
                               show->previous && show->fade_seconds <= SHORT_FADE,
                               false};
    struct activity all = {0};
    struct layer *layers[] = {compositor->previous, compositor->current};
    for (int i = 0; i < COUNT(layers); i++) {
        if (!layers[i])
            continue;
        struct activity activity = layer_update(layers[i], seconds, pace);
        compositor->stale |= activity.changed;
        all.busy |= activity.busy;
        all.in_slow_pass |= activity.in_slow_pass;
        all.redrawing |= activity.redrawing;
    }
    all.changed = compositor->stale && compositor->current;
    return all;
}

static void draw_layer(const struct layer *layer, const struct gpu *gpu,
                       const struct placement *placement, double weight, double kept)
{
    if (weight < 1 || kept > 0)
        framebuffer_blend(weight, kept);
    layer_draw(layer, gpu, placement);
    glDisable(GL_BLEND);
}

/* Clears the picture, and draws the scene that is fading out, if there is one. Only its own context
 * can draw a last pass that is no overlay, which costs a store and a load of the whole picture. */
static void begin_picture(const struct compositor *compositor, struct placement placement,
                          struct size whole)
{
    const struct layer *layer = compositor->previous;
    const struct gpu *gpu = layer && !layer_base_pass(layer) ? layer->gpu : compositor->gpu;
    GLuint texture = gpu == compositor->gpu ? 0 : framebuffer_texture(placement.framebuffer);
    IN_CONTEXT_OF(gpu);
    if (texture)
        placement.framebuffer = framebuffer_create(texture);
    placement_clear(&placement, whole);
    if (layer)
        draw_layer(layer, gpu, &placement, compositor->brightness_drawn, 0);
    if (texture)
        glDeleteFramebuffers(1, &placement.framebuffer);
}

static void draw_layers(const struct compositor *compositor, const struct placement *placement,
                        struct size whole)
{
    double brightness = compositor->brightness_drawn;
    double fade = compositor->previous ? compositor->fade_drawn : 1;
    /* A fade's first frame has the last of the loading to do, and none of the new scene to show. */
    bool shows_current = compositor->current && fade > 0;
    if (compositor->previous)
        layer_draw_overlay(compositor->previous);
    if (shows_current)
        layer_draw_overlay(compositor->current);
    begin_picture(compositor, *placement, whole);
    if (shows_current)
        draw_layer(compositor->current, compositor->gpu, placement, brightness * fade, 1 - fade);
}

void compositor_draw(struct compositor *compositor)
{
    struct placement placement = scene_placement(compositor);
    draw_layers(compositor, &placement,
                compositor->scaler == SCALER_PLANE ? compositor->geometry.panel : placement.size);
    if (compositor->scaler == SCALER_GL) {
        placement = compositor_on_panel(compositor);
        framebuffer_clear(placement.framebuffer);
        gpu_copy_to_screen(compositor->gpu, compositor->small.texture, &placement);
    }
    if (compositor->draws_caption)
        caption_texture_draw_over(&compositor->caption, compositor->gpu, &placement,
                                  compositor->brightness_drawn);
    compositor->stale = false;
    compositor->base_is_stale = true;
}

void compositor_draw_upright(const struct compositor *compositor, const struct target *target)
{
    struct placement placement = target_placement(target);
    draw_layers(compositor, &placement, target->size);
    caption_texture_draw_over(&compositor->caption, compositor->gpu, &placement,
                              compositor->brightness_drawn);
}
