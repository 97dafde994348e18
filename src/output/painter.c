#include "output/painter.h"

void painter_init(struct painter *painter, struct output *output, struct compositor *compositor)
{
    *painter = (struct painter){.output = output,
                                .compositor = compositor,
                                .allowed = DISPLAY_BLENDS,
                                .trusted = DISPLAY_BLENDS,
                                .sizes.primary = output->size,
                                .scales_asked = FULL_SCALES};
}

static bool may_ask(const struct painter *painter, enum display_work work)
{
    return work <= painter->allowed && work <= painter->trusted;
}

bool painter_set_scales(struct painter *painter, struct scales scales, struct error *error)
{
    bool may_enlarge = scales.picture < 1 && may_ask(painter, DISPLAY_ENLARGES);
    if (scales.picture == painter->scales_asked.picture &&
        scales.overlay == painter->scales_asked.overlay &&
        may_enlarge == painter->may_enlarge_asked)
        return true;
    painter->scales_asked = scales;
    painter->may_enlarge_asked = may_enlarge;

    struct output *output = painter->output;
    struct plane_sizes enlarged = {.primary = size_scaled(output->size, scales.picture)};
    enum scaler scaler = scales.picture < 1 ? SCALER_GL : SCALER_NONE;
    if (may_enlarge && output->ops->can_show(output, enlarged))
        scaler = SCALER_PLANE;
    return compositor_set_scales(painter->compositor, scales, scaler, error);
}

static bool reserve_overlay(struct painter *painter, struct size size)
{
    struct output *output = painter->output;
    if (!output->ops->reserve_overlay || size_equal(size, painter->planes.buffer))
        return true;
    bool ok = output->ops->reserve_overlay(output, size);
    painter->planes.buffer = ok ? size : (struct size){0};
    return ok;
}

/* Drawing into a corner of a buffer costs more than filling a buffer of that size. */
static bool suits(struct size buffer, struct size needed)
{
    return buffer.width >= needed.width && buffer.height >= needed.height &&
           buffer.width <= 3 * needed.width / 2;
}

/* The overlay's buffers are kept through fades and other scenes, because a Pi 0 to 3 may not find
 * the memory for them a second time. They are freed only if they are of no use. */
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
    return size_equal(a.primary, b.primary) && size_equal(a.overlay, b.overlay);
}

static void choose_sizes(struct painter *painter)
{
    struct compositor *compositor = painter->compositor;
    const struct output *output = painter->output;
    double shown = compositor->scaler == SCALER_PLANE ? compositor->scales.picture : 1;
    struct plane_sizes sizes = {.primary = size_scaled(output->size, shown)};
    if (may_ask(painter, DISPLAY_BLENDS) && output->ops->reserve_overlay)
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
}

bool painter_plan(struct painter *painter)
{
    const struct compositor *compositor = painter->compositor;
    choose_sizes(painter);
    return compositor->current &&
           (compositor->stale ||
            (painter->sizes.overlay.width && planes_base_is_behind(&painter->planes, compositor)));
}

/* The overlay is left in use, so that a steady frame switches no surface, and so that no stray draw
 * lands on a primary that is half done. */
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
    if (painter->sizes.overlay.width)
        return paint_planes(painter, error);
    if (output->ops->use_surface)
        output->ops->use_surface(output, SURFACE_PRIMARY);
    compositor_draw(painter->compositor);
    return output->ops->submit(output, error);
}

enum display_work painter_display_work(const struct painter *painter)
{
    if (painter->sizes.overlay.width)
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
