#include "output/screen.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

static const double FLIP_TIMEOUT = 10;
static const double LAST_CALL = 0.1;
static const double BUSY_RETRY = 0.002;
static const double STILL_CHECK = 1;
static const double THERMOMETER_PERIOD = 5;
static const double LOADING_SHARE = 0.3; /* of a frame's interval */
static const double DRAWING_SHARE = 0.7; /* likewise, for a user's scene by its trial */

static void enter(struct screen *screen, enum screen_state state, double when)
{
    screen->state = state;
    if (isfinite(when))
        timer_set(&screen->timer, when);
    else
        timer_stop(&screen->timer);
}

static void lose(struct screen *screen, const char *cause)
{
    screen->host->lost(screen->host->context, screen, cause);
}

static void tick(struct screen *screen, double time)
{
    screen->frame_time = time;
    player_inbox_send(screen->host->player,
                      (struct player_event){.type = EVENT_TICK, .time = time});
}

static void update_rate(struct screen *screen, double now)
{
    if (now - screen->celsius_read_at >= THERMOMETER_PERIOD) {
        int before = screen->governor.slowdown;
        screen->celsius_read_at = now;
        screen->celsius = thermometer_read(&screen->thermometer);
        if (!isnan(screen->celsius))
            governor_temperature(&screen->governor, screen->celsius);
        if (screen->governor.slowdown != before)
            log_info("the SoC is at %.0f C, so the frame rate is now %g fps", screen->celsius,
                     screen->config.fps / screen->governor.slowdown);
    }
    pacer_set_rate(&screen->pacer, screen->output->refresh,
                   screen->config.fps / screen->governor.slowdown);
}

static void update_scale(struct screen *screen)
{
    double scale = screen->config.scale;
    if (scale == SCALE_AUTO)
        scale = governor_scale(&screen->governor, screen->host->show->previous);
    if (scale == screen->scale_asked)
        return;
    screen->scale_asked = scale;

    struct output *output = screen->output;
    enum scaler scaler = SCALER_NONE;
    if (scale < 1 && screen->host->distrusts_plane)
        scaler = SCALER_GL;
    else if (scale < 1)
        scaler = output->ops->can_show(
                     output, (struct plane_sizes){.primary = size_scaled(output->size, scale)})
                     ? SCALER_PLANE
                     : SCALER_GL;
    struct error error;
    if (!compositor_set_scale(&screen->compositor, scale, scaler, &error))
        events_error(screen->host->events, error.text);
}

static void prepare_pending(struct screen *screen, double now)
{
    const struct show *show = screen->host->show;
    /* With nothing on the screen there are no frames to keep, and the first should come soon. */
    double deadline = show->current ? now + LOADING_SHARE * screen->pacer.interval : INFINITY;
    struct error error;
    screen->compositor.frame_budget =
        screen->config.scale == SCALE_AUTO ? DRAWING_SHARE * screen->pacer.interval : 0;
    if (compositor_prepare(&screen->compositor, show, deadline, &error) == PROGRESS_FAILED)
        player_inbox_send(screen->host->player,
                          (struct player_event){.type = EVENT_FAILED, .cause = error.text});
    else
        screen->host->progress(screen->host->context);
}

/* A user's scene starts at the scale that its trial suggests, and the scene after it starts afresh.
 */
static void reset_scale_for_new_scene(struct screen *screen, const struct layer *layer)
{
    governor_new_scene(&screen->governor);
    if (layer->fitting_scale > 0 || screen->fitted)
        governor_start_at(&screen->governor, layer->fitting_scale > 0 ? layer->fitting_scale : 1);
    screen->fitted = layer->fitting_scale > 0;
}

static void skip_frame(struct screen *screen, bool busy, double now)
{
    const struct show *show = screen->host->show;
    glFlush(); /* with no swap, a tiling GPU would save up a slow pass's strips for one long frame
                */
    pacer_skip_frame(&screen->pacer);
    screen->fps = screen->fps_count = 0;
    if (busy || show_is_settling(show))
        enter(screen, SCREEN_TICKING, now + screen->pacer.interval);
    else
        enter(screen, SCREEN_ASLEEP, show->paused ? INFINITY : now + STILL_CHECK);
}

static void begin_frame(struct screen *screen)
{
    double now = clock_monotonic();
    update_rate(screen, now);
    double before = screen->frame_time;
    tick(screen, fmax(before, pacer_begin_frame(&screen->pacer, now)));
    egl_use(screen->output->egl);

    const struct show *show = screen->host->show;
    screen->loading = show->pending && !show->previous;
    if (show->pending)
        prepare_pending(screen, now);
    struct compositor *compositor = &screen->compositor;
    if (compositor->pending && compositor->pending->playback == show->current)
        reset_scale_for_new_scene(screen, compositor->pending);
    update_scale(screen);
    compositor->has_backlight = backlight_set(&screen->backlight, show->brightness);
    struct activity activity = compositor_update(compositor, show, screen->frame_time - before);
    if (!activity.changed) {
        skip_frame(screen, activity.busy, now);
        return;
    }

    compositor_draw(compositor);
    struct error error;
    struct output *output = screen->output;
    if (output->ops->submit(output, &error))
        enter(screen, SCREEN_DRAWN, pacer_present_time(&screen->pacer));
    else
        lose(screen, error.text);
}

static void present(struct screen *screen)
{
    struct error error;
    double shown = screen->compositor.scaler == SCALER_PLANE ? screen->compositor.scale : 1;
    struct plane_sizes sizes = {.primary = size_scaled(screen->output->size, shown)};
    enum progress progress = screen->output->ops->present(screen->output, sizes, &error);
    double now = clock_monotonic();
    if (progress == PROGRESS_DONE)
        enter(screen, SCREEN_PRESENTED, now + FLIP_TIMEOUT);
    else if (progress == PROGRESS_MORE && now < screen->pacer.target + FLIP_TIMEOUT)
        enter(screen, SCREEN_DRAWN, now + BUSY_RETRY);
    else
        lose(screen, error.text);
}

static void on_timer(void *context)
{
    struct screen *screen = context;
    if (screen->state == SCREEN_DRAWN)
        present(screen);
    else if (screen->state == SCREEN_PRESENTED)
        enter(screen, SCREEN_OVERDUE, clock_monotonic() + LAST_CALL);
    else if (screen->state == SCREEN_OVERDUE)
        lose(screen, "a frame never reached the screen");
    else
        begin_frame(screen);
}

static void count_frame(struct screen *screen, double when, bool late)
{
    screen->frames++;
    screen->late_frames += late;
    double span = when - screen->fps_counted_from;
    if (screen->fps_count && span >= 1) {
        screen->fps = screen->fps_count / span;
        screen->fps_count = 0;
    }
    if (!screen->fps_count++)
        screen->fps_counted_from = when;
}

static void on_shown(void *context, double when)
{
    struct screen *screen = context;
    bool late = pacer_shown(&screen->pacer, when);
    count_frame(screen, when, late);
    if (!screen->loading)
        governor_frame(&screen->governor, late, screen->host->show->previous,
                       screen->pacer.interval);
    begin_frame(screen);
}

struct screen *screen_create(sd_event *loop, struct output *output, const struct head *head,
                             struct display_config config, const struct screen_host *host,
                             struct error *error)
{
    struct screen *screen = xcalloc(1, sizeof *screen);
    screen->output = output;
    screen->head = *head;
    screen->host = host;
    screen->config = config;
    screen->frame_time = clock_monotonic();
    screen->scale_asked = 1;
    screen->celsius = NAN;
    screen->celsius_read_at = -INFINITY;
    output->listener = (struct output_listener){on_shown, screen};
    backlight_init(&screen->backlight, head->is_built_in ? head->name : "");
    governor_init(&screen->governor);
    thermometer_open(&screen->thermometer);
    timer_init(&screen->timer, loop, PRIORITY_FRAME, on_timer, screen);
    int rotation =
        screen->config.rotation == ROTATE_AUTO ? output->rotation : screen->config.rotation;
    compositor_init(&screen->compositor, &screen->gpu, 0, output->size, rotation);
    if (!gpu_init(&screen->gpu, error)) {
        screen_destroy(screen, true);
        return NULL;
    }
    enter(screen, SCREEN_TICKING, 0);
    return screen;
}

void screen_destroy(struct screen *screen, bool relight)
{
    egl_use(screen->output->egl);
    timer_finish(&screen->timer);
    thermometer_close(&screen->thermometer);
    compositor_finish(&screen->compositor);
    gpu_finish(&screen->gpu);
    screen->output->ops->destroy(screen->output);
    backlight_set(&screen->backlight, relight);
    backlight_finish(&screen->backlight);
    free(screen);
}

void screen_catch_up(struct screen *screen)
{
    struct error error;
    const struct show *show = screen->host->show;
    if (show->current && !compositor_catch_up(&screen->compositor, show, &error))
        events_error(screen->host->events, error.text);
}

void screen_report_notice(const struct screen *screen)
{
    if (*screen->output->notice.text)
        events_error(screen->host->events, screen->output->notice.text);
}

bool screen_suits(const struct screen *screen, struct display_config config)
{
    const struct display_config *own = &screen->config;
    return own->rotation == config.rotation && own->mode.refresh == config.mode.refresh &&
           size_equal(own->mode.size, config.mode.size);
}

void screen_reconfigure(struct screen *screen, struct display_config config)
{
    screen->config.fps = config.fps;
    screen->config.scale = config.scale;
    if (screen_suits(screen, config))
        screen_report_notice(screen);
}

void screen_wake(struct screen *screen)
{
    if (screen->state != SCREEN_ASLEEP)
        return;
    tick(screen, clock_monotonic());
    enter(screen, SCREEN_TICKING, 0);
}
