#include "display/headless.h"

#include <GLES2/gl2.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/timer.h"
#include "display/fence.h"

enum { REFRESH = 60 };

struct headless_backend {
    struct backend backend;
    sd_event *loop;
    struct size size;
};

struct headless {
    struct output output;
    struct egl egl;
    struct timer refresh;
    double refresh_at;
    struct fence drawn; /* after the frame that is presented */
};

static bool can_show(struct output *output, struct plane_sizes sizes)
{
    return size_equal(sizes.primary, output->size) && !sizes.overlay.width;
}

static bool submit(struct output *output, struct error *error)
{
    glFlush();
    return true;
}

static void await_refresh(struct headless *headless)
{
    headless->refresh_at = (floor(clock_monotonic() * REFRESH) + 1) / REFRESH;
    timer_set(&headless->refresh, headless->refresh_at);
}

static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct headless *headless = (struct headless *)output;
    egl_use(&headless->egl);
    fence_set(&headless->drawn, &headless->egl);
    await_refresh(headless);
    return PROGRESS_DONE;
}

/* As on a display, a frame is shown at the first refresh for which it is drawn. */
static void on_refresh(void *context)
{
    struct headless *headless = context;
    if (!fence_has_passed(&headless->drawn))
        await_refresh(headless);
    else
        headless->output.listener.shown(headless->output.listener.context, headless->refresh_at);
}

static void destroy(struct output *output)
{
    struct headless *headless = (struct headless *)output;
    timer_finish(&headless->refresh);
    fence_finish(&headless->drawn);
    egl_close(&headless->egl);
    free(headless);
}

static struct output *open_output(struct backend *backend, const struct head *head,
                                  const struct mode_request *mode, struct error *error)
{
    static const struct output_ops ops = {
        .can_show = can_show, .submit = submit, .present = present, .destroy = destroy};
    const struct headless_backend *owner = (struct headless_backend *)backend;
    struct headless *headless = xcalloc(1, sizeof *headless);
    headless->output = (struct output){
        .ops = &ops, .egl = &headless->egl, .size = owner->size, .refresh = REFRESH};
    timer_init(&headless->refresh, owner->loop, PRIORITY_FRAME, on_refresh, headless);
    if (egl_open_headless(&headless->egl, owner->size, error))
        return &headless->output;
    destroy(&headless->output);
    return NULL;
}

static enum probe_result probe(struct backend *backend, struct error *error)
{
    return PROBE_COMPLETE;
}

static void destroy_backend(struct backend *backend)
{
    free(backend);
}

struct backend *headless_backend_create(sd_event *loop, struct size size)
{
    static const struct backend_ops ops = {
        .probe = probe, .open = open_output, .destroy = destroy_backend};
    static const struct head head = {.name = "HEADLESS-1",
                                     .presence = PRESENCE_CONNECTED,
                                     .is_connected = true,
                                     .is_virtual = true};
    struct headless_backend *headless = xcalloc(1, sizeof *headless);
    *headless =
        (struct headless_backend){{.ops = &ops, .heads = &head, .head_count = 1}, loop, size};
    return &headless->backend;
}
