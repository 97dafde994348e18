#include "render/compositor.h"

/* Backlights glow even at their lowest, so below this the picture goes to black as well. */
static const double BACKLIGHT_FLOOR = 0.02;

void compositor_init(struct compositor *compositor, struct gpu *gpu, GLuint framebuffer,
                     struct size panel, int rotation)
{
    *compositor = (struct compositor){
        .gpu = gpu, .framebuffer = framebuffer, .panel = panel, .rotation = rotation, .scale = 1};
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
}

bool compositor_set_scale(struct compositor *compositor, double scale, enum scaler scaler,
                          struct error *error)
{
    struct target small = {0};
    struct size size = size_scaled(compositor_picture_size(compositor), scale);
    if (scaler == SCALER_GL && !target_init(&small, size, (struct sampling){0}, error))
        return false;
    target_finish(&compositor->small);
    compositor->small = small;
    compositor->scale = scale;
    compositor->scaler = scaler;
    compositor->stale = true;

    struct layer *layers[] = {compositor->current, compositor->previous, compositor->pending};
    bool ok = true;
    for (int i = 0; i < COUNT(layers); i++)
        ok &= !layers[i] || layer_set_scale(layers[i], scale, error);
    return ok;
}

static struct placement on_panel(const struct compositor *compositor, double scale)
{
    struct size size = size_scaled(compositor->panel, scale);
    return (struct placement){compositor->framebuffer, 0, compositor->panel.height - size.height,
                              size, compositor->rotation};
}

static struct placement scene_placement(const struct compositor *compositor)
{
    return compositor->scaler == SCALER_GL ? target_placement(&compositor->small)
                                           : on_panel(compositor, compositor->scale);
}

/* Drivers make machine code at the first draw in each state. One row in each, now, keeps that
 * wait out of the fade. The next frame paints over it. */
static void warm_up(const struct compositor *compositor, const struct layer *layer)
{
    struct placement placement = scene_placement(compositor);
    framebuffer_blend(0, 1);
    pass_draw_rows(layer_screen_pass(layer), &placement, placement.y, placement.y + 1);
    glDisable(GL_BLEND);
    pass_draw_rows(layer_screen_pass(layer), &placement, placement.y, placement.y + 1);
}

static bool plays(const struct layer *layer, const struct playback *playback)
{
    return layer && layer->playback == playback;
}

static void follow(struct compositor *compositor, const struct show *show)
{
    if (plays(compositor->pending, show->current)) {
        drop(&compositor->previous);
        compositor->previous = compositor->current;
        compositor->current = compositor->pending;
        compositor->pending = NULL;
        compositor->stale = true;
    }
    if (!plays(compositor->previous, show->previous))
        drop(&compositor->previous);
    if (!plays(compositor->pending, show->pending))
        drop(&compositor->pending);
}

enum progress compositor_prepare(struct compositor *compositor, const struct show *show,
                                 double deadline, struct error *error)
{
    follow(compositor, show);
    if (show->previous) /* three scenes at once would not fit a Pi's memory */
        return PROGRESS_MORE;
    if (!compositor->pending) {
        compositor->pending =
            layer_create(compositor->gpu, show->pending, compositor_picture_size(compositor),
                         compositor->scale, compositor->frame_budget);
        compositor->pending_is_ready = false;
    }
    if (compositor->pending_is_ready)
        return PROGRESS_DONE;

    enum progress progress = layer_prepare(compositor->pending, deadline, error);
    if (progress == PROGRESS_FAILED) {
        drop(&compositor->pending);
    } else if (progress == PROGRESS_DONE) {
        warm_up(compositor, compositor->pending);
        compositor->pending_is_ready = true;
    }
    return progress;
}

enum readiness compositor_readiness(const struct compositor *compositor, const struct show *show)
{
    if (!plays(compositor->pending, show->pending) || !layer_is_proven(compositor->pending))
        return UNREADY;
    return compositor->pending_is_ready ? READY : PROVEN;
}

bool compositor_catch_up(struct compositor *compositor, const struct show *show,
                         struct error *error)
{
    struct show alone = {.pending = show->current};
    bool ok = compositor_prepare(compositor, &alone, INFINITY, error) == PROGRESS_DONE;
    follow(compositor, show);
    return ok;
}

struct activity compositor_update(struct compositor *compositor, const struct show *show,
                                  double seconds)
{
    follow(compositor, show);
    double fade = smoothstep(0, 1, show->fade);
    double brightness =
        fmin(1, show->brightness / (compositor->has_backlight ? BACKLIGHT_FLOOR : 1));
    compositor->stale |=
        fade != compositor->fade_drawn || brightness != compositor->brightness_drawn;
    compositor->fade_drawn = fade;
    compositor->brightness_drawn = brightness;

    bool busy = false;
    struct layer *layers[] = {compositor->previous, compositor->current};
    for (int i = 0; i < COUNT(layers); i++) {
        if (!layers[i])
            continue;
        struct activity activity = layer_update(layers[i], seconds);
        compositor->stale |= activity.changed;
        busy |= activity.busy;
    }
    return (struct activity){compositor->stale && compositor->current, busy};
}

static void draw_layer(const struct layer *layer, const struct placement *placement, double weight,
                       double kept)
{
    if (weight < 1 || kept > 0)
        framebuffer_blend(weight, kept);
    pass_draw(layer_screen_pass(layer), placement);
    glDisable(GL_BLEND);
}

static void draw_layers(const struct compositor *compositor, const struct placement *placement)
{
    double brightness = compositor->brightness_drawn;
    double fade = compositor->previous ? compositor->fade_drawn : 1;
    framebuffer_clear(placement->framebuffer);
    if (compositor->previous)
        draw_layer(compositor->previous, placement, brightness, 0);
    if (compositor->current)
        draw_layer(compositor->current, placement, brightness * fade, 1 - fade);
}

void compositor_draw(struct compositor *compositor)
{
    struct placement placement = scene_placement(compositor);
    draw_layers(compositor, &placement);
    if (compositor->scaler == SCALER_GL) {
        placement = on_panel(compositor, 1);
        framebuffer_clear(placement.framebuffer);
        gpu_copy(compositor->gpu, compositor->small.texture, &placement);
    }
    compositor->stale = false;
}

void compositor_draw_upright(const struct compositor *compositor, const struct target *target)
{
    struct placement placement = target_placement(target);
    draw_layers(compositor, &placement);
}
