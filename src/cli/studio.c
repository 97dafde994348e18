#include "cli/studio.h"

/* 2026-01-27T20:00Z in London: a gibbous moon, high in a dark sky. */
static const struct viewpoint STANDARD_VIEWPOINT = {1769544000, {51.5, -0.13}};

bool studio_open(struct studio *studio, struct size panel, int rotation, struct error *error)
{
    *studio = (struct studio){0};
    show_init(&studio->show, 0);
    studio->show.conditions.viewpoint = STANDARD_VIEWPOINT;
    if (!egl_open_headless(&studio->egl, (struct size){1, 1}, error) ||
        !gpu_init(&studio->gpu, error) ||
        !target_init(&studio->picture, panel, (struct sampling){0}, error))
        return false;
    compositor_init(&studio->compositor, &studio->gpu, studio->picture.framebuffer, panel,
                    rotation);
    return true;
}

void studio_close(struct studio *studio)
{
    compositor_finish(&studio->compositor);
    show_finish(&studio->show);
    target_finish(&studio->picture);
    gpu_finish(&studio->gpu);
    egl_close(&studio->egl);
}

bool studio_show(struct studio *studio, struct playback *playback, double fade_seconds,
                 struct error *error)
{
    show_propose(&studio->show, playback);
    if (compositor_prepare(&studio->compositor, &studio->show, INFINITY, error) != PROGRESS_DONE) {
        show_reject(&studio->show);
        return false;
    }
    show_accept(&studio->show, fade_seconds);
    return true;
}

bool studio_show_defaults(struct studio *studio, struct scene *scene, double time,
                          struct error *error)
{
    struct value values[PARAMETER_LIMIT];
    scene_default_values(scene, values);
    return studio_show(studio, playback_create(scene, values, time), 0, error);
}

void studio_frame(struct studio *studio, double seconds)
{
    show_advance(&studio->show, seconds);
    if (compositor_update(&studio->compositor, &studio->show, seconds).changed)
        compositor_draw(&studio->compositor);
}
