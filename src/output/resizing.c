#include "output/resizing.h"

static const double STEADY_SECONDS = 0.15;

/* Returns whether the size has become steady, and the scene has to be loaded again for it. */
static bool update(struct resizing *resizing, double now)
{
    struct painter *painter = resizing->painter;
    const struct geometry *wanted = &painter->output->geometry;
    const struct geometry *own = &painter->compositor->geometry;
    if (!size_equal(own->panel, wanted->panel)) {
        resizing->steady_at = now + STEADY_SECONDS;
        painter_fit(painter);
        if (resizing_has_old_picture(resizing))
            painter_fit(&resizing->old_painter);
    }
    if (resizing->steady_at == 0 || now < resizing->steady_at)
        return false;
    resizing->steady_at = 0;
    painter->compositor->stale = true; /* a driver's buffers may follow a frame behind the window */
    return !size_equal(own->picture, wanted->picture);
}

/* Leaves the painter's compositor empty, and of the output's size. */
static bool start_over(struct resizing *resizing, struct error *error)
{
    struct painter *painter = resizing->painter;
    struct compositor *compositor = painter->compositor;
    struct compositor before = *compositor;
    if (compositor->current) {
        resizing_finish(resizing);
        compositor_drop_pending(compositor);
        resizing->old_compositor = *compositor;
        resizing->old_painter = *painter;
        resizing->old_painter.compositor = &resizing->old_compositor;
    } else {
        compositor_finish(compositor);
    }
    compositor_init(compositor, before.gpu, before.framebuffer, painter->output->geometry,
                    before.rotation);
    const struct caption *caption = painter->caption;
    bool ok = painter_init(painter, painter->output, compositor, error);
    painter->caption = caption;
    return ok;
}

void resizing_follow_output(struct resizing *resizing, double now)
{
    if (!update(resizing, now))
        return;
    loading_reset(resizing->loading);
    struct error error;
    if (!start_over(resizing, &error))
        events_error(resizing->events, error.text);
}

struct painter *resizing_choose_painter(struct resizing *resizing,
                                        const struct painter_settings *settings)
{
    if (resizing->painter->compositor->current)
        resizing_finish(resizing);
    struct painter *painters[] = {resizing->painter, &resizing->old_painter};
    int count = 1 + resizing_has_old_picture(resizing);
    for (int i = 0; i < count; i++) {
        struct error error;
        if (!painter_configure(painters[i], settings, &error))
            events_error(resizing->events, error.text);
    }
    return painters[count - 1];
}

void resizing_finish(struct resizing *resizing)
{
    if (resizing_has_old_picture(resizing))
        compositor_finish(&resizing->old_compositor);
}
