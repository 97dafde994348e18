#include "output/screen.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"

static const double FLIP_TIMEOUT = 10;
static const double OVERDUE_GRACE = 0.1;
static const double BUSY_RETRY = 0.002;
static const double STILL_CHECK = 1;
static const double VERY_SLOW_FRAME = 0.5;
static const double PAST_THE_SECOND = 0.005;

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

static void on_frame_wanted(void *context)
{
    struct screen *screen = context;
    if (screen->state == SCREEN_TICKING)
        enter(screen, SCREEN_TICKING, 0);
}

/* Returns the painter that is to draw the frame. */
static struct painter *choose_painter(struct screen *screen)
{
    struct workload workload = throttle_workload(&screen->throttle);
    struct painter_settings settings = {
        .allowed = screen->config.planes ? DISPLAY_BLENDS : DISPLAY_ENLARGES,
        .scales = {workload.scale, workload.overlay_scale},
        .redraw_slowdown = screen->throttle.governor.redraw_slowdown,
        .interval = screen->pacer.interval / workload.slowdown,
        .has_backlight = backlight_set(&screen->backlight, screen->host->show->brightness)};
    return resizing_choose_painter(&screen->resizing, &settings);
}

static void skip_frame(struct screen *screen, bool busy, double now)
{
    const struct show *show = screen->host->show;
    /* With no swap, a tiling GPU would save up a slow pass's strips for one long frame. */
    glFlush();
    pacer_skip_frame(&screen->pacer);
    screen->fps = screen->fps_count = 0;
    if (busy || show_is_settling(show))
        enter(screen, SCREEN_TICKING, now + screen->pacer.interval);
    else if (caption_is_shown(screen->host->caption)) /* a clock goes on in a pause */
        enter(screen, SCREEN_ASLEEP, now + 1 - wrap(clock_wall(), 1) + PAST_THE_SECOND);
    else
        enter(screen, SCREEN_ASLEEP, show->paused ? INFINITY : now + STILL_CHECK);
}

static void await_turn(struct screen *screen)
{
    enter(screen, SCREEN_DRAWN, pacer_present_time(&screen->pacer));
    loading_frame_submitted(&screen->loading, screen->pacer.target);
}

static void begin_frame(struct screen *screen)
{
    double now = clock_monotonic();
    if (loading_delays_frame(&screen->loading, now)) {
        enter(screen, SCREEN_TICKING, now + BUSY_RETRY);
        return;
    }
    egl_use(screen->output->egl);
    gpu_pool_tidy(screen->pool);
    throttle_follow_heat(&screen->throttle, now);
    loading_hand_over(&screen->loading);
    resizing_follow_output(&screen->resizing, now);
    throttle_set_rate(&screen->throttle);
    double before = screen->frame_time;
    tick(screen, fmax(before, pacer_begin_frame(&screen->pacer, now)));
    egl_use(screen->output->egl);

    bool loading = loading_begin_frame(&screen->loading, screen->pacer.interval);
    const struct show *show = screen->host->show;
    caption_update(screen->host->caption, clock_wall(), show->conditions.viewpoint.location);
    struct scales scales = screen->compositor.scales;
    struct painter *painter = choose_painter(screen);
    struct activity activity =
        compositor_update(painter->compositor, show, screen->frame_time - before);
    screen->frame =
        (struct frame){.began_at = now,
                       .loading = loading || resizing_is_under_way(&screen->resizing),
                       .fading = show->previous,
                       .redrawing = activity.redrawing,
                       .rescaled = scales.picture != screen->compositor.scales.picture ||
                                   scales.overlay != screen->compositor.scales.overlay};
    struct error error;
    if (!painter_plan(painter))
        skip_frame(screen,
                   activity.busy || screen->resizing.steady_at > 0 ||
                       painter->compositor->caption.job,
                   now);
    else if (painter_paint(painter, &error))
        await_turn(screen);
    else
        lose(screen, error.text);
}

/* The last frame is still up, so the next can simply be drawn another way. */
static void refused(struct screen *screen, const char *cause)
{
    if (!painter_ask_less(&screen->painter)) {
        lose(screen, cause);
        return;
    }
    log_warning("%s; the GPU will %s the picture instead", cause,
                screen->painter.trusted == DISPLAY_ENLARGES ? "compose" : "enlarge");
    pacer_skip_frame(&screen->pacer);
    enter(screen, SCREEN_TICKING, 0);
}

static void present(struct screen *screen)
{
    struct error error;
    enum progress progress =
        screen->output->ops->present(screen->output, screen->painter.sizes, &error);
    double now = screen->frame.presented_at = clock_monotonic();
    if (progress == PROGRESS_DONE) /* a virtual screen loses no frame, however long it takes */
        enter(screen, SCREEN_PRESENTED, screen->head.is_virtual ? INFINITY : now + FLIP_TIMEOUT);
    else if (progress == PROGRESS_FAILED)
        refused(screen, error.text);
    else if (now < screen->pacer.target + FLIP_TIMEOUT)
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
        enter(screen, SCREEN_OVERDUE, clock_monotonic() + OVERDUE_GRACE);
    else if (screen->state == SCREEN_OVERDUE)
        lose(screen, "a frame never reached the screen");
    else
        begin_frame(screen);
}

static void count_frame(struct screen *screen, double when, bool late)
{
    screen->frames++;
    screen->late_frames += late;
    const struct layer *layer = screen->compositor.current;
    if (layer && playback_is_opening(layer->playback))
        screen->opening_frames = screen->frames;
    double span = when - screen->fps_counted_from;
    if (screen->fps_count && span >= 1) {
        screen->fps = screen->fps_count / span;
        screen->fps_count = 0;
    }
    if (!screen->fps_count++)
        screen->fps_counted_from = when;
}

/* A very slow frame is the only sign of a GPU that has hung and been reset. Tenths keep the
 * messages few, so that the log's limit on repeats applies. */
static void log_if_very_slow(const struct screen *screen, double when)
{
    const struct layer *layer = screen->compositor.current;
    double took = when - screen->frame.began_at;
    double leeway = 1 / screen->output->refresh;
    if (took > VERY_SLOW_FRAME && when > screen->pacer.target + leeway && layer)
        log_warning("a frame of '%s' took %.1f s on %s; if the scene is not a heavy one, run "
                    "'moonpane doctor'",
                    layer->playback->scene->name, took, screen->head.name);
}

static void on_shown(void *context, double when)
{
    struct screen *screen = context;
    const struct frame *frame = &screen->frame;
    double done = screen->output->lacks_vblank ? frame->presented_at : when;
    bool late = pacer_shown(&screen->pacer, done);
    count_frame(screen, when, late);
    if (!loading_frame_shown(&screen->loading, when) && !frame->loading) {
        log_if_very_slow(screen, done);
        double seconds = late ? done - frame->began_at : screen->pacer.interval;
        bool is_far_too_late =
            late && !frame->rescaled && done > screen->pacer.target + 1.5 / screen->output->refresh;
        governor_frame(
            &screen->throttle.governor,
            (struct frame_report){seconds, late, frame->fading, frame->redrawing, is_far_too_late});
    }
    begin_frame(screen);
}

static void on_damaged(void *context)
{
    struct screen *screen = context;
    screen->compositor.stale = screen->resizing.old_compositor.stale = true;
    screen_wake(screen);
}

struct screen *screen_create(struct output *output, const struct head *head,
                             struct display_config config, const struct screen_host *host,
                             struct error *error)
{
    struct gpu_pool *pool = gpu_pool_create(host->loop, output->egl, output->is_16_bit);
    struct screen *screen = xcalloc(1, sizeof *screen);
    screen->pool = pool;
    screen->output = output;
    screen->head = *head;
    screen->host = host;
    screen->config = config;
    screen->frame_time = clock_monotonic();
    output->listener = (struct output_listener){on_shown, screen, on_damaged};
    backlight_init(&screen->backlight, head);
    throttle_init(&screen->throttle, &screen->config, output, host->show, &screen->pacer);
    timer_init(&screen->timer, host->loop, PRIORITY_FRAME, on_timer, screen);
    int rotation =
        screen->config.rotation == ROTATE_AUTO ? output->rotation : screen->config.rotation;
    compositor_init(&screen->compositor, &pool->root, 0, output->geometry, rotation);
    loading_init(&screen->loading,
                 (struct loading_parts){host, output, pool, &screen->compositor, &screen->throttle,
                                        on_frame_wanted, screen});
    screen->resizing = (struct resizing){
        .painter = &screen->painter, .loading = &screen->loading, .events = host->events};
    if (!painter_init(&screen->painter, output, &screen->compositor, error)) {
        screen_destroy(screen, true);
        return NULL;
    }
    screen->painter.caption = host->caption;
    enter(screen, SCREEN_TICKING, 0);
    return screen;
}

void screen_destroy(struct screen *screen, bool relight)
{
    loading_finish(&screen->loading);
    egl_use(screen->output->egl);
    timer_finish(&screen->timer);
    throttle_finish(&screen->throttle);
    resizing_finish(&screen->resizing);
    compositor_finish(&screen->compositor);
    gpu_pool_release(screen->pool);
    screen->output->ops->destroy(screen->output);
    backlight_finish(&screen->backlight, relight);
    free(screen);
}

void screen_report_notice(const struct screen *screen)
{
    if (*screen->output->notice.text)
        events_error(screen->host->events, screen->output->notice.text);
}

const struct compositor *screen_shown_compositor(const struct screen *screen)
{
    return resizing_has_old_picture(&screen->resizing) ? &screen->resizing.old_compositor
                                                       : &screen->compositor;
}

bool screen_suits(const struct screen *screen, struct display_config config)
{
    const struct display_config *own = &screen->config;
    return own->rotation == config.rotation && output_request_equal(&own->output, &config.output);
}

void screen_reconfigure(struct screen *screen, struct display_config config)
{
    screen->config.fps = config.fps;
    screen->config.scale = config.scale;
    screen->config.planes = config.planes;
    if (screen_suits(screen, config))
        screen_report_notice(screen);
}

void screen_wake(struct screen *screen)
{
    loading_wake(&screen->loading);
    if (screen->state != SCREEN_ASLEEP)
        return;
    tick(screen, clock_monotonic());
    enter(screen, SCREEN_TICKING, 0);
}
