#include "output/screen.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "render/compositor_prepare.h"

static const double FLIP_TIMEOUT = 10;
static const double LAST_CALL = 0.1;
static const double BUSY_RETRY = 0.002;
static const double DRAWING_SHARE = 0.7; /* of the interval, for a user's scene by its trial */
static const double STILL_CHECK = 1;
static const double VERY_SLOW_FRAME = 0.5;
static const double THERMOMETER_PERIOD = 5;
static const double MOST_AUTO_PIXELS = 2560 * 1080;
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

static void read_thermometer(struct screen *screen, double now)
{
    if (now - screen->celsius_read_at < THERMOMETER_PERIOD)
        return;
    int before = screen->governor.heat_slowdown;
    screen->celsius_read_at = now;
    screen->celsius = thermometer_read(&screen->thermometer);
    if (!isnan(screen->celsius))
        governor_temperature(&screen->governor, screen->celsius);
    if (screen->governor.heat_slowdown != before)
        log_info("the SoC is at %.0f C, so the frame rate is now %g fps", screen->celsius,
                 screen->config.fps / screen->governor.heat_slowdown);
}

/* A large mode that was chosen only for its shape is not worth drawing in full. */
static double largest_scale(const struct screen *screen)
{
    struct size picture = screen->output->geometry.picture;
    if (screen->config.output.mode.size.width || screen->output->size_is_chosen)
        return 1;
    return fmin(1, sqrt(MOST_AUTO_PIXELS / picture.width / picture.height));
}

/* An owner who has chosen the scale gets that, and the frame rate that they asked for. */
static struct workload workload_of(const struct screen *screen)
{
    if (screen->config.scale != SCALE_AUTO)
        return (struct workload){screen->config.scale, 1, 1};
    struct workload workload = governor_workload(&screen->governor, screen->host->show->previous);
    workload.scale *= largest_scale(screen);
    return workload;
}

static double slowdown_of(const struct screen *screen)
{
    return workload_of(screen).slowdown * screen->governor.heat_slowdown;
}

static void update_rate(struct screen *screen)
{
    pacer_set_rate(&screen->pacer, screen->output->lacks_vblank ? 0 : screen->output->refresh,
                   screen->config.fps / slowdown_of(screen));
}

/* Tells the governor when the scene that was being made ready has become the current one. */
static void notice_new_scene(struct screen *screen)
{
    struct compositor *compositor = &screen->compositor;
    const struct layer *layer = compositor->pending;
    if (!layer_plays(layer, screen->host->show->current) || !compositor->pending_is_ready)
        return;
    governor_new_scene(&screen->governor, layer_base_pass(layer) ? SCENE_WITH_OVERLAY : SCENE_PLAIN,
                       layer->fitting_scale);
    compositor_follow(compositor, screen->host->show);
}

static void on_loading_enters(void *context)
{
    struct screen *screen = context;
    egl_use(screen->output->egl);
    notice_new_scene(screen);
    update_rate(screen);
    screen->compositor.frame_budget =
        screen->config.scale == SCALE_AUTO ? DRAWING_SHARE * screen->pacer.interval : 0;
}

static void on_frame_wanted(void *context)
{
    struct screen *screen = context;
    if (screen->state == SCREEN_TICKING)
        enter(screen, SCREEN_TICKING, 0);
}

static void on_loading_progress(void *context)
{
    const struct screen *screen = context;
    screen->host->progress(screen->host->context);
}

static void on_loading_failed(void *context, const char *cause, bool is_pending)
{
    const struct screen_host *host = ((struct screen *)context)->host;
    if (is_pending)
        player_inbox_send(host->player, (struct player_event){EVENT_FAILED, .cause = cause});
    else
        events_error(host->events, cause);
}

static const struct loading_ops loading_ops = {on_loading_enters, on_frame_wanted,
                                               on_loading_progress, on_loading_failed};

static void start_loading(struct screen *screen)
{
    loading_init(&screen->loading, screen->loop,
                 (struct loading_parts){&screen->compositor, screen->output->egl,
                                        screen->host->show, screen->host->player,
                                        screen->host->workers, &loading_ops, screen});
}

static void follow_size(struct screen *screen, double now)
{
    if (!resizing_update(&screen->resizing, &screen->painter, now))
        return;
    loading_finish(&screen->loading);
    egl_use(screen->output->egl);
    struct error error;
    if (!resizing_start_over(&screen->resizing, &screen->painter, &error))
        events_error(screen->host->events, error.text);
    start_loading(screen);
}

static void update_painter(const struct screen *screen, struct painter *painter, bool has_backlight)
{
    painter->allowed = screen->config.planes ? DISPLAY_BLENDS : DISPLAY_ENLARGES;
    painter->compositor->redraw_slowdown = screen->governor.redraw_slowdown;
    painter->compositor->interval = screen->pacer.interval / slowdown_of(screen);
    painter->compositor->has_backlight = has_backlight;
    struct workload workload = workload_of(screen);
    struct error error;
    if (!painter_set_scales(painter, (struct scales){workload.scale, workload.overlay_scale},
                            &error))
        events_error(screen->host->events, error.text);
}

/* Returns the painter that is to draw the frame. */
static struct painter *update_drawing(struct screen *screen)
{
    bool has_backlight = backlight_set(&screen->backlight, screen->host->show->brightness);
    if (screen->host->caption)
        caption_update(screen->host->caption, clock_wall(),
                       screen->host->show->conditions.viewpoint.location);
    struct painter *painter = resizing_choose_painter(&screen->resizing, &screen->painter);
    update_painter(screen, &screen->painter, has_backlight);
    if (painter != &screen->painter)
        update_painter(screen, painter, has_backlight);
    return painter;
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
    else if (caption_is_shown(
                 screen->host->caption)) /* a clock goes on while the scene is paused */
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
    read_thermometer(screen, now);
    notice_new_scene(screen);
    follow_size(screen, now);
    update_rate(screen);
    double before = screen->frame_time;
    tick(screen, fmax(before, pacer_begin_frame(&screen->pacer, now)));
    egl_use(screen->output->egl);

    if (screen->loading.stage == LOADING_DRAWN && screen->output->ops->use_surface)
        screen->output->ops->use_surface(screen->output, SURFACE_PRIMARY); /* as a fade does */
    bool loading = loading_begin_frame(&screen->loading, screen->pacer.interval);
    notice_new_scene(screen);
    struct painter *painter = update_drawing(screen);
    const struct show *show = screen->host->show;
    struct activity activity =
        compositor_update(painter->compositor, show, screen->frame_time - before);
    screen->frame = (struct frame){.began_at = now,
                                   .loading = loading || resizing_is_under_way(&screen->resizing),
                                   .fading = show->previous,
                                   .redrawing = activity.redrawing};
    struct error error;
    if (!painter_plan(painter))
        skip_frame(screen, activity.busy || screen->resizing.steady_at > 0, now);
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

/* A GPU that has hung and been reset shows nothing else. Tenths keep the messages few, so that the
 * log's limit on repeats applies. */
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
        governor_frame(&screen->governor,
                       (struct frame_report){seconds, late, frame->fading, frame->redrawing});
    }
    begin_frame(screen);
}

static void on_damaged(void *context)
{
    struct screen *screen = context;
    screen->compositor.stale = screen->resizing.old_compositor.stale = true;
    screen_wake(screen);
}

struct screen *screen_create(sd_event *loop, struct output *output, const struct head *head,
                             struct display_config config, const struct screen_host *host,
                             struct error *error)
{
    struct screen *screen = xcalloc(1, sizeof *screen);
    screen->loop = loop;
    screen->output = output;
    screen->head = *head;
    screen->host = host;
    screen->config = config;
    screen->frame_time = clock_monotonic();
    screen->celsius = NAN;
    screen->celsius_read_at = -INFINITY;
    output->listener = (struct output_listener){on_shown, screen, on_damaged};
    backlight_init(&screen->backlight, head->is_built_in ? head->name : "");
    governor_init(&screen->governor);
    thermometer_open(&screen->thermometer);
    timer_init(&screen->timer, loop, PRIORITY_FRAME, on_timer, screen);
    int rotation =
        screen->config.rotation == ROTATE_AUTO ? output->rotation : screen->config.rotation;
    compositor_init(&screen->compositor, &screen->gpu, 0, output->geometry, rotation);
    start_loading(screen);
    if (!gpu_init(&screen->gpu, error) ||
        !painter_init(&screen->painter, output, &screen->compositor, error)) {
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
    thermometer_close(&screen->thermometer);
    resizing_finish(&screen->resizing);
    compositor_finish(&screen->compositor);
    gpu_finish(&screen->gpu);
    screen->output->ops->destroy(screen->output);
    backlight_set(&screen->backlight, relight);
    backlight_finish(&screen->backlight);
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
