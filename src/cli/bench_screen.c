#include "cli/bench_screen.h"

#include <stdio.h>

#include "base/clock.h"
#include "kms/backend.h"
#include "output/head_choice.h"

enum { POLL_MICROSECONDS = 2000, FLIP_TIMEOUT = 10 };

static void on_shown(void *context, double when)
{
    ((struct bench_screen *)context)->is_shown = true;
}

bool bench_screen_open(struct bench_screen *screen, const struct display_configs *configs,
                       struct error *error)
{
    *screen = (struct bench_screen){0};
    if (sd_event_new(&screen->loop) < 0)
        return fail(error, "cannot start an event loop");
    struct backend *backend = screen->backend =
        kms_backend_create(screen->loop, NULL, false, error);
    if (!backend || !heads_find_any_wanted(backend, configs, error))
        return false;
    const struct head *head = backend->heads;
    while (!head_is_wanted(head, backend, configs))
        head++;
    snprintf(screen->name, sizeof screen->name, "%s", head->name);
    screen->config = display_config_for(configs, head->name);
    screen->output = backend->ops->open(backend, head, &screen->config.output, error);
    if (!screen->output)
        return false;
    screen->output->listener = (struct output_listener){.shown = on_shown, .context = screen};
    if (screen->config.rotation == ROTATE_AUTO)
        screen->config.rotation = screen->output->rotation;
    return true;
}

void bench_screen_close(struct bench_screen *screen)
{
    if (screen->backend)
        backend_hand_back(screen->backend);
    if (screen->output)
        screen->output->ops->destroy(screen->output);
    backend_destroy(screen->backend);
    sd_event_unref(screen->loop);
    *screen = (struct bench_screen){0};
}

bool bench_screen_show(struct bench_screen *screen, struct painter *painter, struct error *error)
{
    double deadline = clock_monotonic() + FLIP_TIMEOUT;
    enum progress progress = PROGRESS_MORE;
    screen->is_shown = false;
    while (!screen->is_shown && clock_monotonic() < deadline) {
        if (progress == PROGRESS_MORE)
            progress = screen->output->ops->present(screen->output, painter->sizes, error);
        if (progress == PROGRESS_FAILED)
            return painter_ask_less(painter);
        sd_event_run(screen->loop, POLL_MICROSECONDS);
    }
    return screen->is_shown ||
           fail(error, "a frame never reached %s; run 'moonpane doctor'", screen->name);
}
