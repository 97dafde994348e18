#include "window/window.h"

#include <GLES2/gl2.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "system/timer.h"
#include "window/input.h"
#include "window/output.h"
#include "window/title.h"

/* SDL has no descriptor that the loop could wait on. */
static const double POLL_SECONDS = 0.02;
static const struct size USUAL_SIZE = {1280, 720};
static const struct size SMALLEST_SIZE = {64, 36};
static const double LARGEST_USUAL_SHARE = 0.8; /* of each side of a small desktop */

struct window {
    struct backend backend;
    struct window_control control;
    sd_event *loop;
    SDL_Window *handle;
    SDL_GLContext context;
    struct egl egl;        /* that context, which draws only the black of a screen that is off */
    struct output *output; /* NULL while the screen is off */
    struct timer poll;
};

static void paint_black(const struct window *window)
{
    egl_use(&window->egl);
    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    SDL_GL_SwapWindow(window->handle);
}

static void update_title(const struct window *window)
{
    const struct requests *parts = window->control.parts;
    char title[WINDOW_TITLE_SIZE];
    window_title(parts->player, parts->power->light.on, clock_wall(), title);
    if (strcmp(title, SDL_GetWindowTitle(window->handle)) != 0)
        SDL_SetWindowTitle(window->handle, title);
}

static void poll_events(void *context)
{
    struct window *window = context;
    bool needs_painting = false;
    SDL_Event event;
    while (SDL_PollEvent(&event)) {
        needs_painting |= event.type == SDL_WINDOWEVENT;
        window_handle_input(window->handle, &event, &window->control);
    }
    if (window->output)
        window_output_update(window->output, needs_painting);
    else if (needs_painting)
        paint_black(window);
    window_control_update(&window->control);
    update_title(window);
    timer_set(&window->poll, clock_monotonic() + POLL_SECONDS);
}

static void on_output_gone(void *context)
{
    struct window *window = context;
    window->output = NULL;
    paint_black(window);
}

/* A window's pixels are square and none is cropped, so the request's video settings do not apply.
 */
static struct output *open_output(struct backend *backend, const struct head *head,
                                  const struct output_request *request, struct error *error)
{
    struct window *window = (struct window *)backend;
    window->output = window_output_open(window->loop, window->handle, &window->egl, on_output_gone,
                                        window, error);
    return window->output;
}

static enum probe_result probe(struct backend *backend, struct error *error)
{
    return PROBE_COMPLETE;
}

/* SDL would unload the driver from under a thread that is still compiling. */
static void destroy(struct backend *backend)
{
    struct window *window = (struct window *)backend;
    timer_finish(&window->poll);
    if (egl_give_back(&window->egl)) {
        if (window->context)
            SDL_GL_DeleteContext(window->context);
        if (window->handle)
            SDL_DestroyWindow(window->handle);
        SDL_Quit();
    }
    free(window);
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* SDL's own choices suit a game. Each can still be overruled by SDL's variable of that name. */
static void set_hints(void)
{
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_X11_FORCE_EGL, "1");
}

/* Left to itself, SDL would prefer X, and without a desktop would take over a screen or draw on
 * nothing. */
static bool connect_to_desktop(struct error *error)
{
    static const char headless[] = "to run without a window, use 'moonpane --headless' or "
                                   "'make run ARGS=--headless'";
    const char *wayland = variable("WAYLAND_DISPLAY");
    const char *x = variable("DISPLAY");
    if (!wayland && !x)
        return fail(error,
                    "cannot open a window, because neither WAYLAND_DISPLAY nor DISPLAY is set; "
                    "start this from a terminal on a desktop; %s",
                    headless);
    SDL_SetHint(SDL_HINT_VIDEODRIVER, !x ? "wayland" : wayland ? "wayland,x11" : "x11");
    if (SDL_Init(SDL_INIT_VIDEO) == 0)
        return true;
    return fail(error,
                "cannot open a window, because no desktop answers at WAYLAND_DISPLAY=%s or "
                "DISPLAY=%s (%s); start this from a terminal on the desktop, and without sudo; %s",
                wayland ? wayland : "", x ? x : "", SDL_GetError(), headless);
}

static struct size usual_size(void)
{
    SDL_Rect desktop;
    if (SDL_GetDisplayUsableBounds(0, &desktop) < 0)
        return USUAL_SIZE;
    double room = fmin((double)desktop.w / USUAL_SIZE.width, (double)desktop.h / USUAL_SIZE.height);
    return size_scaled(USUAL_SIZE, fmin(1, LARGEST_USUAL_SHARE * room));
}

static void ask_for_gles2(void)
{
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_ES);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 2);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 0);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
}

static bool create_window(struct window *window, const struct window_options *options,
                          struct error *error)
{
    struct size size = options->size.width ? options->size : usual_size();
    ask_for_gles2();
    window->handle = SDL_CreateWindow(
        "moonpane", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
        MAX(size.width, SMALLEST_SIZE.width), MAX(size.height, SMALLEST_SIZE.height),
        SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    window->context = window->handle ? SDL_GL_CreateContext(window->handle) : NULL;
    if (!window->context || !egl_borrow_current(&window->egl))
        return fail(error,
                    "cannot open a window with OpenGL ES on %s (%s); install Mesa: sudo apt "
                    "install libegl-mesa0 libgl1-mesa-dri",
                    SDL_GetCurrentVideoDriver(), SDL_GetError());
    /* A swap that waited for the desktop would stop the loop for as long as the window is hidden.
     */
    SDL_GL_SetSwapInterval(0);
    SDL_SetWindowMinimumSize(window->handle, SMALLEST_SIZE.width, SMALLEST_SIZE.height);
    SDL_StopTextInput(); /* or an input method would take the keys */
    paint_black(window); /* Wayland shows no window until it has a picture */
    if (options->is_full_screen)
        window_set_full_screen(window->handle, true);
    return true;
}

struct backend *window_open(void *options, sd_event *loop, const struct requests *parts,
                            struct error *error)
{
    static const struct backend_ops ops = {.probe = probe, .open = open_output, .destroy = destroy};
    static const struct head head = {.name = "WINDOW-1",
                                     .presence = PRESENCE_CONNECTED,
                                     .is_connected = true,
                                     .is_virtual = true};
    struct window *window = xcalloc(1, sizeof *window);
    window->backend = (struct backend){.ops = &ops, .heads = &head, .head_count = 1};
    window->control = (struct window_control){.loop = loop, .parts = parts};
    window->loop = loop;
    timer_init(&window->poll, loop, PRIORITY_CLIENT, poll_events, window);
    timer_set(&window->poll, 0);
    egl_set_driver_options();
    set_hints();
    if (connect_to_desktop(error) && create_window(window, options, error))
        return &window->backend;
    destroy(&window->backend);
    return NULL;
}
