#include "cli/offscreen.h"

/* 2026-01-27T20:00Z in London: a gibbous moon, high in a dark sky. */
static const struct viewpoint STANDARD_VIEWPOINT = {1769544000, {51.5, -0.13}};

static bool can_show(struct output *output, struct plane_sizes sizes)
{
    return true;
}

static bool submit(struct output *output, struct error *error)
{
    glFlush();
    return true;
}

static bool reserve(struct output *output, enum surface surface, struct size size)
{
    struct offscreen *offscreen = (struct offscreen *)output;
    struct target *target = surface == SURFACE_OVERLAY ? &offscreen->overlay : &offscreen->caption;
    struct error ignored;
    target_finish(target);
    bool ok = !size.width || target_init(target, size, (struct sampling){0}, &ignored);
    offscreen->painter.planes.framebuffer = offscreen->overlay.framebuffer;
    offscreen->painter.caption_plane.framebuffer = offscreen->caption.framebuffer;
    return ok;
}

/* Each surface is a framebuffer of its own, so all that is left is the flush that a switch causes.
 */
static void use_surface(struct output *output, enum surface surface)
{
    if (surface != ((struct offscreen *)output)->surface)
        glFlush();
    ((struct offscreen *)output)->surface = surface;
}

static bool start(struct offscreen *offscreen, struct output *output, GLuint framebuffer,
                  int rotation, struct error *error)
{
    show_init(&offscreen->show, 0);
    offscreen->show.conditions.viewpoint = STANDARD_VIEWPOINT;
    compositor_init(&offscreen->compositor, &offscreen->gpu, framebuffer, output->geometry,
                    rotation);
    return painter_init(&offscreen->painter, output, &offscreen->compositor, error);
}

bool offscreen_open(struct offscreen *offscreen, struct size panel, int rotation,
                    struct error *error)
{
    static const struct output_ops ops = {
        .can_show = can_show, .submit = submit, .reserve = reserve, .use_surface = use_surface};
    *offscreen = (struct offscreen){
        .output = {.ops = &ops, .size = panel, .geometry = geometry_plain(panel)}};
    if (!egl_open_headless(&offscreen->egl, (struct size){1, 1}, error))
        return false;
    gpu_init(&offscreen->gpu, false);
    if (!gpu_build(&offscreen->gpu, error) ||
        !target_init(&offscreen->picture, panel, (struct sampling){0}, error) ||
        !start(offscreen, &offscreen->output, offscreen->picture.framebuffer, rotation, error))
        return false;
    offscreen_use_planes(offscreen, false);
    return true;
}

bool offscreen_open_output(struct offscreen *offscreen, struct output *output, int rotation,
                           struct error *error)
{
    *offscreen = (struct offscreen){0};
    gpu_init(&offscreen->gpu, output->is_16_bit);
    return gpu_build(&offscreen->gpu, error) && start(offscreen, output, 0, rotation, error);
}

void offscreen_use_planes(struct offscreen *offscreen, bool use)
{
    offscreen->painter.allowed = use ? DISPLAY_BLENDS : DISPLAY_SHOWS;
}

void offscreen_close(struct offscreen *offscreen)
{
    compositor_finish(&offscreen->compositor);
    show_finish(&offscreen->show);
    target_finish(&offscreen->picture);
    target_finish(&offscreen->overlay);
    target_finish(&offscreen->caption);
    gpu_finish(&offscreen->gpu);
    egl_close(&offscreen->egl);
}

bool offscreen_show(struct offscreen *offscreen, struct playback *playback, double fade_seconds,
                    struct error *error)
{
    show_propose(&offscreen->show, playback);
    if (compositor_prepare(&offscreen->compositor, &offscreen->show, error) != PROGRESS_DONE) {
        show_reject(&offscreen->show);
        return false;
    }
    show_accept(&offscreen->show, fade_seconds);
    return true;
}

bool offscreen_show_defaults(struct offscreen *offscreen, struct scene *scene, double time,
                             struct error *error)
{
    struct value values[PARAMETER_LIMIT];
    scene_default_values(scene, values);
    return offscreen_show(offscreen, playback_create(scene, values, time), 0, error);
}

static struct activity draw(struct offscreen *offscreen, double seconds)
{
    struct activity activity = compositor_update(&offscreen->compositor, &offscreen->show, seconds);
    struct error ignored; /* only a real output can fail, and it then refuses to present */
    if (painter_plan(&offscreen->painter))
        painter_paint(&offscreen->painter, &ignored);
    return activity;
}

struct activity offscreen_frame(struct offscreen *offscreen, double seconds)
{
    show_advance(&offscreen->show, seconds);
    return draw(offscreen, seconds);
}

void offscreen_film_frame(struct offscreen *offscreen, double date, double time, double seconds)
{
    struct show *show = &offscreen->show;
    show->conditions.viewpoint.date = date;
    show_advance_fade(show, seconds);
    struct playback *playbacks[] = {show->current, show->previous};
    for (int i = 0; i < COUNT(playbacks) && playbacks[i]; i++) {
        feeds_catch_up(&playbacks[i]->feeds);
        playback_seek(playbacks[i], time);
    }
    offscreen->compositor.is_film = true;
    draw(offscreen, seconds);
}

struct activity offscreen_frame_anyway(struct offscreen *offscreen, double seconds)
{
    offscreen->compositor.stale = true;
    return offscreen_frame(offscreen, seconds);
}
