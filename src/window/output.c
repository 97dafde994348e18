#include "window/output.h"

#include "base/memory.h"
#include "display/virtual_refresh.h"

/* Hz. Scenes are loaded between frames, so even a window that nobody sees needs a few. */
enum { USUAL_REFRESH = 60, HIDDEN_REFRESH = 10 };

struct window_output {
    struct output output;
    SDL_Window *window;
    struct egl egl;
    struct virtual_refresh refresh;
    void (*gone)(void *context);
    void *context;
};

static bool is_hidden(SDL_Window *window)
{
    return SDL_GetWindowFlags(window) & (SDL_WINDOW_HIDDEN | SDL_WINDOW_MINIMIZED);
}

static double refresh_of(SDL_Window *window)
{
    SDL_DisplayMode mode;
    if (is_hidden(window))
        return HIDDEN_REFRESH;
    if (SDL_GetDesktopDisplayMode(SDL_GetWindowDisplayIndex(window), &mode) < 0)
        return USUAL_REFRESH;
    return mode.refresh_rate > 0 ? mode.refresh_rate : USUAL_REFRESH;
}

static void measure(struct window_output *own)
{
    struct size size;
    SDL_GL_GetDrawableSize(own->window, &size.width, &size.height);
    own->output.size = (struct size){MAX(1, size.width), MAX(1, size.height)};
    own->output.geometry = geometry_plain(own->output.size);
    own->output.refresh = refresh_of(own->window);
}

void window_output_update(struct output *output, bool needs_painting)
{
    struct size before = output->size;
    measure((struct window_output *)output);
    if (needs_painting || !size_equal(before, output->size))
        output->listener.damaged(output->listener.context);
}

static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    virtual_refresh_present(&((struct window_output *)output)->refresh);
    return PROGRESS_DONE;
}

/* The GPU has finished the frame, so the swap has nothing to wait for. */
static void show(struct output *output, double when)
{
    struct window_output *own = (struct window_output *)output;
    egl_use(&own->egl);
    if (!is_hidden(own->window))
        SDL_GL_SwapWindow(own->window);
    output->listener.shown(output->listener.context, when);
}

static void destroy(struct output *output)
{
    struct window_output *own = (struct window_output *)output;
    virtual_refresh_finish(&own->refresh);
    own->egl.surface = EGL_NO_SURFACE; /* which is SDL's to destroy */
    egl_close(&own->egl);
    own->gone(own->context);
    free(own);
}

struct output *window_output_open(sd_event *loop, SDL_Window *window, const struct egl *egl,
                                  void (*gone)(void *context), void *context, struct error *error)
{
    static const struct output_ops ops = {.can_show = virtual_refresh_can_show,
                                          .submit = virtual_refresh_submit,
                                          .present = present,
                                          .destroy = destroy};
    struct window_output *own = xcalloc(1, sizeof *own);
    *own = (struct window_output){.output = {.ops = &ops, .egl = &own->egl, .size_is_chosen = true},
                                  .window = window,
                                  .gone = gone,
                                  .context = context};
    measure(own);
    virtual_refresh_init(&own->refresh, loop, &own->output, show);
    if (egl_open_beside(&own->egl, egl, error))
        return &own->output;
    destroy(&own->output);
    return NULL;
}
