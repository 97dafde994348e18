#include "render/compositor.h"

#include <limits.h>

/* Backlights glow even at their lowest, so below this the picture goes to black as well. */
static const double BACKLIGHT_FLOOR = 0.02;

void compositor_init(struct compositor *compositor, struct gpu *gpu, GLuint framebuffer,
                     struct geometry geometry, int rotation)
{
    *compositor = (struct compositor){.gpu = gpu,
                                      .framebuffer = framebuffer,
                                      .geometry = geometry,
                                      .rotation = rotation,
                                      .scales = FULL_SCALES,
                                      .redraw_slowdown = 1};
}

static void drop(struct layer **slot)
{
    layer_destroy(*slot);
    *slot = NULL;
}

void compositor_finish(struct compositor *compositor)
{
    drop(&compositor->current);
    drop(&compositor->previous);
    drop(&compositor->pending);
    target_finish(&compositor->small);
    caption_texture_finish(&compositor->caption);
}

bool compositor_set_scales(struct compositor *compositor, struct scales scales, enum scaler scaler,
                           struct error *error)
{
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
    compositor->pending_is_ready = false;
}

struct layer *compositor_pending_layer(struct compositor *compositor, struct playback *playback)
{
    if (!layer_plays(compositor->pending, playback)) {
        compositor_drop_pending(compositor);
        compositor->pending =
            layer_create(compositor->gpu, playback, compositor_picture_size(compositor),
                         compositor->scales, compositor->frame_budget);
    }
    return compositor->pending;
}

/* Drivers make machine code at the first draw in each state. A small draw in each, now, keeps that
 * wait out of the fade. The next frame paints over it. */
static void warm_up(const struct compositor *compositor, const struct layer *layer)
{
    struct placement placement = scene_placement(compositor);
    placement_clip(&placement, 0, 1.0 / placement.size.height);
    layer_draw_overlay(layer);
    framebuffer_blend(0, 1);
    layer_draw(layer, &placement);
    glDisable(GL_BLEND);
    layer_draw(layer, &placement);
    glDisable(GL_SCISSOR_TEST);
}

/* A change of scale may move a scene from the framebuffer to a texture, or back, which takes other
 * machine code. Now, and in the trial's order, the cache has that. */
static void warm_up_at_any_scale(const struct compositor *compositor)
{
    struct compositor view = *compositor;
    view.scaler = SCALER_NONE;
    warm_up(&view, compositor->pending);
    struct error ignored;
    if (!target_init(&view.small, (struct size){1, 1}, (struct sampling){0}, &ignored))
        return;
    view.scaler = SCALER_GL;
    warm_up(&view, compositor->pending);
    target_finish(&view.small);
}

/* llvmpipe has been seen to miss its cache for a shader's second state, whichever that is. So the
 * first two write no colour, and take little compiling. */
static void warm_up_from_cache(const struct compositor *compositor)
{
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    warm_up_at_any_scale(compositor);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    warm_up_at_any_scale(compositor);
}

void compositor_make_ready(struct compositor *compositor, const struct build_plan *plan)
{
    pass_capture(
        &compositor->pending->passes[compositor->pending->playback->scene->pass_count - 1]);
    if (plan && plan->is_cached)
        warm_up_from_cache(compositor);
    else
        warm_up(compositor, compositor->pending);
    compositor->pending_is_ready = compositor->base_is_stale = true;
}

enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 struct error *error)
{
    compositor_follow(compositor, show);
    if (show->previous) /* three scenes at once would not fit a Pi's memory */
        return PROGRESS_MORE;
    struct layer *layer = compositor_pending_layer(compositor, show->pending);
    enum progress progress = layer_prepare(
        layer, NULL, (struct allowance){.deadline = INFINITY, .strips = INT_MAX}, error);
    if (progress == PROGRESS_DONE)
        compositor_make_ready(compositor, NULL);
    else
        compositor_drop_pending(compositor);
    return progress;
}

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show)
{
    if (!layer_plays(compositor->pending, show->pending) || !layer_is_proven(compositor->pending))
        return UNREADY;
    return compositor->pending_is_ready ? READY : PROVEN;
}

bool compositor_has_ready(const struct compositor *compositor, const struct playback *playback)
{
    return layer_plays(compositor->current, playback) ||
           (layer_plays(compositor->pending, playback) && compositor->pending_is_ready);
}

void compositor_follow(struct compositor *compositor, const struct show *show)
{
    if (layer_plays(compositor->pending, show->current) && compositor->pending_is_ready) {
        drop(&compositor->previous);
        compositor->previous = compositor->current;
        compositor->current = compositor->pending;
        compositor->pending = NULL;
        compositor->stale = compositor->base_is_stale = true;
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

    struct redraw_pace pace = {compositor->redraw_slowdown, show->previous || show->pending,
                               compositor->interval ? compositor->interval : seconds,
                               compositor->is_film};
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

static void draw_layer(const struct layer *layer, const struct placement *placement, double weight,
                       double kept)
{
    if (weight < 1 || kept > 0)
        framebuffer_blend(weight, kept);
    layer_draw(layer, placement);
    glDisable(GL_BLEND);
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
    placement_clear(placement, whole);
    if (compositor->previous)
        draw_layer(compositor->previous, placement, brightness, 0);
    if (shows_current)
        draw_layer(compositor->current, placement, brightness * fade, 1 - fade);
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
