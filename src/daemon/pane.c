#include "daemon/pane.h"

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

static void enter(struct pane *pane, enum pane_state state, double when)
{
    pane->state = state;
    if (isfinite(when))
        timer_set(&pane->timer, when);
    else
        timer_stop(&pane->timer);
}

static void lose(struct pane *pane, const char *cause)
{
    pane->host->lost(pane->host->context, pane, cause);
}

static void update_rate(struct pane *pane, double now)
{
    if (now - pane->celsius_read_at >= THERMOMETER_PERIOD) {
        int before = pane->governor.slowdown;
        pane->celsius_read_at = now;
        pane->celsius = thermometer_read(&pane->thermometer);
        if (!isnan(pane->celsius))
            governor_temperature(&pane->governor, pane->celsius);
        if (pane->governor.slowdown != before)
            log_info("the SoC is at %.0f C, so the frame rate is now %g fps", pane->celsius,
                     pane->config.fps / pane->governor.slowdown);
    }
    pacer_set_rate(&pane->pacer, pane->output->refresh, pane->config.fps / pane->governor.slowdown);
}

static void update_scale(struct pane *pane)
{
    double scale = pane->config.scale;
    if (scale == SCALE_AUTO)
        scale = governor_scale(&pane->governor, pane->director->show.previous);
    if (scale == pane->scale_asked)
        return;
    pane->scale_asked = scale;

    struct output *output = pane->output;
    enum scaler scaler = SCALER_NONE;
    if (scale < 1 && pane->host->distrusts_plane)
        scaler = SCALER_GL;
    else if (scale < 1)
        scaler = output->ops->can_enlarge(output, size_scaled(output->size, scale)) ? SCALER_PLANE
                                                                                    : SCALER_GL;
    struct error error;
    if (!compositor_set_scale(&pane->compositor, scale, scaler, &error))
        events_error(pane->director->events, error.text);
}

static void prepare_pending(struct pane *pane, double now)
{
    struct director *director = pane->director;
    /* With nothing on the screen there are no frames to keep, and the first should come soon. */
    double deadline =
        director->show.current ? now + LOADING_SHARE * pane->pacer.interval : INFINITY;
    struct error error;
    pane->compositor.frame_budget =
        pane->config.scale == SCALE_AUTO ? DRAWING_SHARE * pane->pacer.interval : 0;
    if (compositor_prepare(&pane->compositor, &director->show, deadline, &error) == PROGRESS_FAILED)
        director_pending_failed(director, error.text);
    else
        pane->host->progress(pane->host->context);
}

/* A user's scene starts at the scale that its trial suggests, and the scene after it starts afresh.
 */
static void meet_new_scene(struct pane *pane, const struct layer *layer)
{
    governor_new_scene(&pane->governor);
    if (layer->fitting_scale > 0 || pane->fitted)
        governor_start_at(&pane->governor, layer->fitting_scale > 0 ? layer->fitting_scale : 1);
    pane->fitted = layer->fitting_scale > 0;
}

static void rest(struct pane *pane, bool busy, double now)
{
    const struct show *show = &pane->director->show;
    glFlush(); /* with no swap, a tiling GPU would save up a slow pass's strips for one long frame
                */
    pacer_skip_frame(&pane->pacer);
    pane->fps = pane->fps_count = 0;
    if (busy || show_is_settling(show))
        enter(pane, PANE_TICKING, now + pane->pacer.interval);
    else
        enter(pane, PANE_ASLEEP, show->paused ? INFINITY : now + STILL_CHECK);
}

static void begin_frame(struct pane *pane)
{
    double now = clock_monotonic();
    update_rate(pane, now);
    double before = pane->frame_time;
    pane->frame_time = fmax(before, pacer_begin_frame(&pane->pacer, now));
    director_advance_to(pane->director, pane->frame_time);
    egl_use(pane->output->egl);

    const struct show *show = &pane->director->show;
    pane->loading = show->pending && !show->previous;
    if (show->pending)
        prepare_pending(pane, now);
    struct compositor *compositor = &pane->compositor;
    if (compositor->pending && compositor->pending->playback == show->current)
        meet_new_scene(pane, compositor->pending);
    update_scale(pane);
    compositor->has_backlight = backlight_set(&pane->backlight, show->brightness);
    struct activity activity = compositor_update(compositor, show, pane->frame_time - before);
    if (!activity.changed) {
        rest(pane, activity.busy, now);
        return;
    }

    compositor_draw(compositor);
    struct error error;
    struct output *output = pane->output;
    double shown = compositor->scaler == SCALER_PLANE ? compositor->scale : 1;
    if (output->ops->submit(output, size_scaled(output->size, shown), &error))
        enter(pane, PANE_DRAWN, pacer_present_time(&pane->pacer));
    else
        lose(pane, error.text);
}

static void present(struct pane *pane)
{
    struct error error;
    enum progress progress = pane->output->ops->present(pane->output, &error);
    double now = clock_monotonic();
    if (progress == PROGRESS_DONE)
        enter(pane, PANE_PRESENTED, now + FLIP_TIMEOUT);
    else if (progress == PROGRESS_MORE && now < pane->pacer.target + FLIP_TIMEOUT)
        enter(pane, PANE_DRAWN, now + BUSY_RETRY);
    else
        lose(pane, error.text);
}

static void on_timer(void *context)
{
    struct pane *pane = context;
    if (pane->state == PANE_DRAWN)
        present(pane);
    else if (pane->state == PANE_PRESENTED)
        enter(pane, PANE_OVERDUE, clock_monotonic() + LAST_CALL);
    else if (pane->state == PANE_OVERDUE)
        lose(pane, "a frame never reached the screen");
    else
        begin_frame(pane);
}

static void count_frame(struct pane *pane, double when, bool late)
{
    pane->frames++;
    pane->late_frames += late;
    double span = when - pane->fps_counted_from;
    if (pane->fps_count && span >= 1) {
        pane->fps = pane->fps_count / span;
        pane->fps_count = 0;
    }
    if (!pane->fps_count++)
        pane->fps_counted_from = when;
}

static void on_shown(void *context, double when)
{
    struct pane *pane = context;
    bool late = pacer_shown(&pane->pacer, when);
    count_frame(pane, when, late);
    if (!pane->loading)
        governor_frame(&pane->governor, late, pane->director->show.previous, pane->pacer.interval);
    begin_frame(pane);
}

struct pane *pane_create(sd_event *loop, struct output *output, struct director *director,
                         const struct pane_host *host, struct error *error)
{
    struct pane *pane = xcalloc(1, sizeof *pane);
    pane->output = output;
    pane->director = director;
    pane->host = host;
    pane->config = config_for_output(director->config, output->name);
    pane->frame_time = clock_monotonic();
    pane->scale_asked = 1;
    pane->celsius = NAN;
    pane->celsius_read_at = -INFINITY;
    output->listener = (struct output_listener){on_shown, pane};
    backlight_init(&pane->backlight, output->is_built_in ? output->name : "");
    governor_init(&pane->governor);
    thermometer_open(&pane->thermometer);
    timer_init(&pane->timer, loop, PRIORITY_FRAME, on_timer, pane);
    int rotation = pane->config.rotation == ROTATE_AUTO ? output->rotation : pane->config.rotation;
    compositor_init(&pane->compositor, &pane->gpu, 0, output->size, rotation);
    if (!gpu_init(&pane->gpu, error)) {
        pane_destroy(pane, true);
        return NULL;
    }
    if (director->can_draw && director->show.current &&
        !compositor_catch_up(&pane->compositor, &director->show, error))
        events_error(director->events, error->text);
    enter(pane, PANE_TICKING, 0);
    return pane;
}

void pane_destroy(struct pane *pane, bool relight)
{
    egl_use(pane->output->egl);
    timer_finish(&pane->timer);
    thermometer_close(&pane->thermometer);
    compositor_finish(&pane->compositor);
    gpu_finish(&pane->gpu);
    pane->output->ops->destroy(pane->output);
    backlight_set(&pane->backlight, relight);
    backlight_finish(&pane->backlight);
    free(pane);
}

bool pane_suits_config(const struct pane *pane)
{
    struct display_config now = config_for_output(pane->director->config, pane->output->name);
    const struct display_config *was = &pane->config;
    return was->rotation == now.rotation && was->mode.refresh == now.mode.refresh &&
           size_equal(was->mode.size, now.mode.size);
}

void pane_reconfigure(struct pane *pane)
{
    struct display_config now = config_for_output(pane->director->config, pane->output->name);
    pane->config.fps = now.fps;
    pane->config.scale = now.scale;
    if (*pane->output->notice.text && pane_suits_config(pane))
        events_error(pane->director->events, pane->output->notice.text);
}

void pane_wake(struct pane *pane)
{
    if (pane->state != PANE_ASLEEP)
        return;
    pane->frame_time = clock_monotonic();
    director_advance_to(pane->director, pane->frame_time);
    enter(pane, PANE_TICKING, 0);
}
