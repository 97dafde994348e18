#include "cli/offscreen.h"

/* 2026-01-27T20:00Z in London: a gibbous moon, high in a dark sky. */
static const struct viewpoint STANDARD_VIEWPOINT = {1769544000, {51.5, -0.13}};

bool offscreen_open(struct offscreen *offscreen, struct size panel, int rotation,
                    struct error *error)
{
    *offscreen = (struct offscreen){0};
    show_init(&offscreen->show, 0);
    offscreen->show.conditions.viewpoint = STANDARD_VIEWPOINT;
    if (!egl_open_headless(&offscreen->egl, (struct size){1, 1}, error) ||
        !gpu_init(&offscreen->gpu, error) ||
        !target_init(&offscreen->picture, panel, (struct sampling){0}, error))
        return false;
    compositor_init(&offscreen->compositor, &offscreen->gpu, offscreen->picture.framebuffer, panel,
                    rotation);
    return true;
}

void offscreen_close(struct offscreen *offscreen)
{
    compositor_finish(&offscreen->compositor);
    show_finish(&offscreen->show);
    target_finish(&offscreen->picture);
    gpu_finish(&offscreen->gpu);
    egl_close(&offscreen->egl);
}

bool offscreen_show(struct offscreen *offscreen, struct playback *playback, double fade_seconds,
                    struct error *error)
{
    show_propose(&offscreen->show, playback);
    if (compositor_prepare(&offscreen->compositor, &offscreen->show, INFINITY, error) !=
        PROGRESS_DONE) {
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

void offscreen_frame(struct offscreen *offscreen, double seconds)
{
    show_advance(&offscreen->show, seconds);
    if (compositor_update(&offscreen->compositor, &offscreen->show, seconds).changed)
        compositor_draw(&offscreen->compositor);
}
