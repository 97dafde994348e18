/* An output with no screen, which keeps time like one. */
#include <GLES2/gl2.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/timer.h"
#include "display/egl.h"
#include "display/output.h"

enum { REFRESH = 60 };

struct headless {
    struct output output;
    struct egl egl;
    struct timer refresh;
    double refresh_at;
};

static bool can_enlarge(struct output *output, struct size size)
{
    return false;
}

static bool submit(struct output *output, struct size size, struct error *error)
{
    glFlush();
    return true;
}

static enum progress present(struct output *output, struct error *error)
{
    struct headless *headless = (struct headless *)output;
    egl_use(&headless->egl);
    glFinish(); /* as a display would wait, so that a frame that is too slow is seen to be */
    headless->refresh_at = ceil(clock_monotonic() * REFRESH) / REFRESH;
    timer_set(&headless->refresh, headless->refresh_at);
    return PROGRESS_DONE;
}

static void on_refresh(void *context)
{
    struct headless *headless = context;
    headless->output.listener.shown(headless->output.listener.context, headless->refresh_at);
}

static void destroy(struct output *output)
{
    struct headless *headless = (struct headless *)output;
    timer_finish(&headless->refresh);
    egl_close(&headless->egl);
    free(headless);
}

struct output *headless_output_open(sd_event *loop, struct size size, struct error *error)
{
    static const struct output_ops ops = {can_enlarge, submit, present, destroy};
    struct headless *headless = xcalloc(1, sizeof *headless);
    headless->output = (struct output){
        .ops = &ops, .egl = &headless->egl, .name = "HEADLESS-1", .size = size, .refresh = REFRESH};
    timer_init(&headless->refresh, loop, PRIORITY_FRAME, on_refresh, headless);
    if (egl_open_headless(&headless->egl, size, error))
        return &headless->output;
    destroy(&headless->output);
    return NULL;
}
