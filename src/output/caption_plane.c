#include "output/caption_plane.h"

enum { BUFFER_STEP = 128 }; /* so that a slightly longer text needs no new buffers */

static struct rect box_on_panel(const struct compositor *compositor)
{
    return rect_rotated(compositor->caption.box, compositor->caption.look.canvas,
                        compositor->rotation);
}

static void update_texture(struct caption_plane *plane, struct compositor *compositor,
                           const struct caption *caption, struct size canvas)
{
    if (caption_texture_update(&compositor->caption, caption,
                               size_rotated(canvas, compositor->rotation),
                               compositor_picture_size(compositor))) {
        compositor->stale = true;
        plane->brightness_drawn = NAN;
    }
}

static bool reserve(struct caption_plane *plane, struct output *output, struct size size)
{
    if (size_equal(size, plane->buffer))
        return true;
    bool ok = output->ops->reserve(output, SURFACE_CAPTION, size);
    plane->buffer = ok ? size : (struct size){0};
    plane->brightness_drawn = NAN;
    return ok;
}

static int grown(int side, int needed, int limit)
{
    return side >= needed ? side : MIN(limit, (needed / BUFFER_STEP + 1) * BUFFER_STEP);
}

struct rect caption_plane_plan(struct caption_plane *plane, struct output *output,
                               struct compositor *compositor, const struct caption *caption,
                               bool is_allowed)
{
    struct size visible = output->geometry.visible;
    compositor->draws_caption = false;
    /* A card is much larger than a clock, so neither its buffers nor a refusal outlast it. */
    if (plane->card != caption_card_kind(caption)) {
        plane->card = caption_card_kind(caption);
        plane->is_refused = false;
        reserve(plane, output, (struct size){0});
    }
    bool is_shown = caption_is_shown(caption) || caption_card_kind(caption);
    if (is_allowed && !plane->is_refused && is_shown) {
        update_texture(plane, compositor, caption, visible);
        struct rect box = box_on_panel(compositor);
        struct size buffer = {grown(plane->buffer.width, box.size.width, visible.width),
                              grown(plane->buffer.height, box.size.height, visible.height)};
        if (reserve(plane, output, buffer))
            return box;
        plane->is_refused = true;
    }
    reserve(plane, output, (struct size){0});
    update_texture(plane, compositor, caption, compositor_on_panel(compositor).size);
    compositor->draws_caption = is_shown;
    return (struct rect){0};
}

bool caption_plane_paint(struct caption_plane *plane, struct output *output,
                         const struct compositor *compositor, struct error *error)
{
    if (plane->brightness_drawn == compositor->brightness_drawn)
        return true;
    plane->brightness_drawn = compositor->brightness_drawn;
    output->ops->use_surface(output, SURFACE_CAPTION);
    struct placement placement = placement_at_top(
        plane->framebuffer, plane->buffer, box_on_panel(compositor).size, compositor->rotation);
    framebuffer_clear(placement.framebuffer);
    caption_texture_draw(&compositor->caption, compositor->gpu, &placement,
                         plane->brightness_drawn);
    return output->ops->submit(output, error);
}
