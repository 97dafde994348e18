#include "output/painter.h"

bool painter_init(struct painter *painter, struct output *output, struct compositor *compositor,
                  struct error *error)
{
    *painter = (struct painter){.output = output,
                                .compositor = compositor,
                                .allowed = DISPLAY_BLENDS,
                                .trusted = DISPLAY_BLENDS,
                                .sizes.primary = output->size};
    /* A dither or a border goes on the finished picture, which only GL can then make. */
    if (output->is_16_bit || geometry_has_border(&output->geometry))
        painter->trusted = DISPLAY_SHOWS;
    return painter_set_scales(painter, FULL_SCALES, error);
}

static bool may_ask(const struct painter *painter, enum display_work work)
{
    return work <= painter->allowed && work <= painter->trusted;
}

bool painter_set_scales(struct painter *painter, struct scales scales, struct error *error)
{
    struct output *output = painter->output;
    const struct geometry *geometry = &painter->compositor->geometry;
    struct size drawn = size_scaled(geometry->picture, scales.picture);
    bool is_small = !size_equal(drawn, geometry->area.size);
    bool may_enlarge = is_small && may_ask(painter, DISPLAY_ENLARGES);
    if (scales.picture == painter->scales_asked.picture &&
        scales.overlay == painter->scales_asked.overlay &&
        may_enlarge == painter->may_enlarge_asked)
        return true;
    painter->scales_asked = scales;
    painter->may_enlarge_asked = may_enlarge;

    enum scaler scaler = is_small || output->is_16_bit ? SCALER_GL : SCALER_NONE;
    if (may_enlarge && output->ops->can_show(output, (struct plane_sizes){.primary = drawn}))
        scaler = SCALER_PLANE;
    return compositor_set_scales(painter->compositor, scales, scaler, error);
}

bool painter_configure(struct painter *painter, const struct painter_settings *settings,
                       struct error *error)
{
    painter->allowed = settings->allowed;
    painter->compositor->redraw_slowdown = settings->redraw_slowdown;
    painter->compositor->interval = settings->interval;
    painter->compositor->has_backlight = settings->has_backlight;
    return painter_set_scales(painter, settings->scales, error);
}

void painter_fit(struct painter *painter)
{
    struct geometry *geometry = &painter->compositor->geometry;
    *geometry = geometry_fitting(geometry->picture, painter->output->size);
    painter->scales_asked = (struct scales){0};
}

static bool reserve_overlay(struct painter *painter, struct size size)
{
    struct output *output = painter->output;
    if (!output->ops->reserve || size_equal(size, painter->planes.buffer))
        return true;
    bool ok = output->ops->reserve(output, SURFACE_OVERLAY, size);
    painter->planes.buffer = ok ? size : (struct size){0};
    return ok;
}

/* Drawing into a corner of a buffer costs more than filling a buffer of that size. */
static bool suits(struct size buffer, struct size needed)
{
    return buffer.width >= needed.width && buffer.height >= needed.height &&
           buffer.width <= 3 * needed.width / 2;
}

/* The overlay surface's buffers are kept through fades and other scenes, because a Pi 0 to 3 may
 * not find the memory for them a second time. They are freed only if they are of no use. */
static bool display_blends(struct painter *painter, struct plane_sizes sizes)
{
    struct output *output = painter->output;
    struct size needed = planes_largest_overlay_size(painter->compositor);
    if ((suits(painter->planes.buffer, needed) || reserve_overlay(painter, needed)) &&
        output->ops->can_show(output, sizes))
        return true;
    reserve_overlay(painter, (struct size){0});
    return false;
}

static bool sizes_equal(struct plane_sizes a, struct plane_sizes b)
{
    return size_equal(a.primary, b.primary) && size_equal(a.overlay, b.overlay) &&
           rect_equal(a.caption, b.caption);
}

/* A caption that GL draws has to go over the scene's overlay pass, so GL then composes that too. */
static void choose_sizes(struct painter *painter)
{
    struct compositor *compositor = painter->compositor;
    struct output *output = painter->output;
    bool may_blend = may_ask(painter, DISPLAY_BLENDS) && output->ops->reserve;
    struct plane_sizes sizes = {.primary = compositor->scaler == SCALER_PLANE
                                               ? compositor_drawn_size(compositor)
                                               : output->size};
    sizes.caption = caption_plane_plan(&painter->caption_plane, output, compositor,
                                       painter->caption, may_blend);
    if (may_blend && !compositor->draws_caption)
        sizes.overlay = planes_overlay_size(compositor);
    else
        reserve_overlay(painter, (struct size){0});
    if (sizes_equal(sizes, painter->sizes_asked))
        return;
    painter->sizes_asked = sizes;
    if (sizes.overlay.width && !display_blends(painter, sizes))
        sizes.overlay = (struct size){0};
    painter->sizes = sizes;
    compositor->stale = true;
    if (sizes.caption.size.width && !sizes.overlay.width && !output->ops->can_show(output, sizes)) {
        painter->caption_plane.is_refused = true;
        choose_sizes(painter);
    }
}

bool painter_plan(struct painter *painter)
{
    const struct compositor *compositor = painter->compositor;
    choose_sizes(painter);
    if (!compositor->current)
        return compositor->has_lost_scene && compositor->stale;
    return compositor->stale ||
           (painter->sizes.overlay.width && planes_base_is_behind(&painter->planes, compositor));
}

/* The overlay surface is left in use, so that a steady frame switches no surface, and so that no
 * stray draw lands on a primary that is half done. */
static bool paint_planes(struct painter *painter, struct error *error)
{
    struct output *output = painter->output;
    if (planes_base_is_behind(&painter->planes, painter->compositor)) {
        output->ops->use_surface(output, SURFACE_PRIMARY);
        if (planes_draw_base(&painter->planes, painter->compositor) &&
            !output->ops->submit(output, error))
            return false;
    }
    output->ops->use_surface(output, SURFACE_OVERLAY);
    planes_draw_overlay(&painter->planes, painter->compositor);
    return output->ops->submit(output, error);
}

bool painter_paint(struct painter *painter, struct error *error)
{
    struct output *output = painter->output;
    if (painter->sizes.caption.size.width &&
        !caption_plane_paint(&painter->caption_plane, output, painter->compositor, error))
        return false;
    if (painter->sizes.overlay.width)
        return paint_planes(painter, error);
    if (output->ops->use_surface)
        output->ops->use_surface(output, SURFACE_PRIMARY);
    compositor_draw(painter->compositor);
    return output->ops->submit(output, error);
}

enum display_work painter_display_work(const struct painter *painter)
{
    if (painter->sizes.overlay.width || painter->sizes.caption.size.width)
        return DISPLAY_BLENDS;
    return size_equal(painter->sizes.primary, painter->output->size) ? DISPLAY_SHOWS
                                                                     : DISPLAY_ENLARGES;
}

bool painter_ask_less(struct painter *painter)
{
    enum display_work asked = painter_display_work(painter);
    if (asked == DISPLAY_SHOWS)
        return false;
    painter->trusted = asked - 1;
    return true;
}
