#include "daemon/screen.h"

#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"

static const double RETRY_SECONDS = 2;

static void announce(struct screen *screen, bool connected)
{
    cJSON *event = event_create("output");
    cJSON_AddStringToObject(event, "name", screen->pane->output->name);
    cJSON_AddBoolToObject(event, "connected", connected);
    events_send(screen->director->events, event);
}

static void close_pane(struct screen *screen)
{
    if (!screen->pane)
        return;
    screenshot_cancel(&screen->screenshot, "the display went away; try again");
    announce(screen, false);
    screen->earlier_frames += screen->pane->frames;
    pane_destroy(screen->pane);
    screen->pane = NULL;
    director_set_can_draw(screen->director, false);
}

static void wait_for_display(struct screen *screen, const struct error *fault)
{
    struct error message;
    error_set(&message, "waiting for a display: %s", fault->text);
    if (strcmp(message.text, screen->fault.text) != 0) {
        screen->fault = message;
        events_error(screen->director->events, message.text);
        sd_notifyf(false, "STATUS=%s", message.text);
    }
    timer_set(&screen->retry, clock_monotonic() + RETRY_SECONDS);
}

static void on_lost(void *context, const char *cause)
{
    struct screen *screen = context;
    struct error fault;
    error_set(&fault, "%s", cause);
    /* VC4 shares out its scaler's memory only in a real commit, so a test can pass in vain. */
    screen->distrusts_plane |= screen->pane->compositor.scaler == SCALER_PLANE;
    close_pane(screen);
    wait_for_display(screen, &fault);
}

static bool open_pane(struct screen *screen, struct error *error)
{
    struct director *director = screen->director;
    const struct display_config *config = &director->config->display;
    struct output *output =
        screen->options.headless
            ? headless_output_open(screen->loop, screen->options.headless_size, error)
            : kms_output_open(screen->loop, screen->options.device, &config->mode, error);
    screen->pane = output ? pane_create(screen->loop, output, director, config, error) : NULL;
    if (!screen->pane)
        return false;
    screen->pane->lost = on_lost;
    screen->pane->context = screen;
    screen->pane->distrusts_plane = screen->distrusts_plane;
    director_set_can_draw(director, true);

    struct error summary;
    error_set(&summary, "drawing on %s at %dx%d@%.4g with %s", output->name, output->size.width,
              output->size.height, output->refresh, screen->pane->gpu.renderer);
    log_info("%s", summary.text);
    sd_notifyf(false, "STATUS=%s", summary.text);
    events_forget_error(director->events, screen->fault.text);
    screen->fault.text[0] = '\0';
    announce(screen, true);
    if (*output->notice.text)
        events_error(director->events, output->notice.text);
    return true;
}

void screen_reopen(struct screen *screen)
{
    struct error fault;
    timer_stop(&screen->retry);
    close_pane(screen);
    if (!open_pane(screen, &fault))
        wait_for_display(screen, &fault);
}

static void on_retry(void *context)
{
    screen_reopen(context);
}

bool screen_init(struct screen *screen, sd_event *loop, const struct screen_options *options,
                 struct director *director, struct error *error)
{
    *screen = (struct screen){.loop = loop, .options = *options, .director = director};
    timer_init(&screen->retry, loop, PRIORITY_CLIENT, on_retry, screen);
    screenshot_init(&screen->screenshot, loop, director->events->server);
    if (open_pane(screen, error))
        return true;
    if (options->headless)
        return false;
    if (!options->or_headless) {
        wait_for_display(screen, error);
        return true;
    }
    log_info("running headless, because %s", error->text);
    screen->options.headless = true;
    return open_pane(screen, error);
}

void screen_finish(struct screen *screen)
{
    close_pane(screen);
    screenshot_finish(&screen->screenshot);
    timer_finish(&screen->retry);
}
