#include "output/loading.h"

#include "base/clock.h"
#include "base/log.h"

/* Seconds. A hurried fade takes less, unless the frames that move it on are few. */
static const double LONGEST_WAIT_FOR_FADE = 0.4;
static const double LONG_WAIT_FOR_CONTEXT = 2;
/* A fade from a scene whose frames are this late would only keep it on the screen for longer. */
static const double TOO_LATE_TO_FADE = 2;

static struct playback *wanted_playback(const struct loading *loading)
{
    const struct show *show = loading->parts.host->show;
    const struct compositor *compositor = loading->parts.compositor;
    if (show->pending)
        return show->pending;
    bool has_current = layer_plays(compositor->current, show->current) ||
                       compositor_has_pending_ready(compositor, show->current);
    return has_current ? NULL : show->current;
}

static bool is_at_work(const struct loading *loading)
{
    const struct playback *wanted = wanted_playback(loading);
    return wanted && (wanted != loading->playback || loading->stage < LOADING_DRAWN);
}

static bool has_picture(const struct loading *loading)
{
    return loading->parts.compositor->current;
}

static void tell_player(const struct loading *loading, enum player_event_type type)
{
    player_inbox_send(loading->parts.host->player, (struct player_event){.type = type});
}

static void release_work(struct loading *loading)
{
    const struct screen_host *host = loading->parts.host;
    if (loading->stage == LOADING_PLANNING)
        trial_runner_stop(host->trials, loading->playback);
    if (loading->pooled)
        gpu_pool_give_back(loading->parts.pool, loading->pooled);
    loading->pooled = NULL;
    build_plan_unref(loading->plan);
    loading->plan = NULL;
    fence_finish(&loading->fence);
}

/* Accepts NULL. */
static void begin(struct loading *loading, struct playback *playback)
{
    release_work(loading);
    egl_use(loading->parts.output->egl);
    playback_unref(loading->playback);
    loading->playback = playback ? playback_ref(playback) : NULL;
    loading->stage = playback ? LOADING_PLANNING : LOADING_IDLE;
    loading->began_at = clock_monotonic();
}

void loading_hand_over(struct loading *loading)
{
    const struct show *show = loading->parts.host->show;
    struct compositor *compositor = loading->parts.compositor;
    const struct layer *layer = compositor->pending;
    if (!compositor_has_pending_ready(compositor, show->current))
        return;
    governor_new_scene(&loading->parts.throttle->governor,
                       layer_base_pass(layer) ? SCENE_WITH_OVERLAY : SCENE_PLAIN,
                       layer->fitting_scale);
    compositor_follow(compositor, show);
}

static void follow_show(struct loading *loading)
{
    const struct loading_parts *parts = &loading->parts;
    egl_use(parts->output->egl);
    loading_hand_over(loading);
    throttle_set_rate(parts->throttle);
    parts->compositor->frame_budget = throttle_frame_budget(parts->throttle);
    compositor_follow(parts->compositor, parts->host->show);
    struct playback *wanted = wanted_playback(loading);
    bool has_lost_layer = loading->stage > LOADING_READING && loading->stage != LOADING_GIVEN_UP &&
                          !layer_plays(parts->compositor->pending, wanted);
    bool is_asked_anew = loading->stage == LOADING_GIVEN_UP && wanted == parts->host->show->pending;
    if (wanted != loading->playback || has_lost_layer || is_asked_anew)
        begin(loading, wanted);
}

/* Each of the stages' functions returns PROGRESS_DONE when the next may begin. */

static enum progress try_scene(struct loading *loading, struct error *error)
{
    const struct loading_parts *parts = &loading->parts;
    struct trial_screen screen =
        trial_screen_of(parts->compositor->gpu, compositor_picture_size(parts->compositor),
                        &parts->host->show->conditions);
    enum trial_result result =
        trial_runner_try(parts->host->trials, loading->playback, &screen, &loading->plan, error);
    if (result == RESULT_UNAVAILABLE)
        log_warning("shaders cannot be tried in a process of their own, so a large one may stop "
                    "the picture: %s",
                    error->text);
    if (result != RESULT_PENDING)
        return result == RESULT_REFUSED ? PROGRESS_FAILED : PROGRESS_DONE;
    if (trial_process_is_prolonged(&parts->host->trials->trial))
        tell_player(loading, EVENT_LOAD_SLOW);
    return PROGRESS_MORE;
}

static enum progress plan(struct loading *loading, struct error *error)
{
    return loading->playback->scene->is_built_in ? PROGRESS_DONE : try_scene(loading, error);
}

static enum progress await_thread(struct loading *loading, struct error *error)
{
    enum progress progress = pooled_gpu_poll(loading->pooled, error);
    if (progress == PROGRESS_MORE && pooled_gpu_is_prolonged(loading->pooled))
        tell_player(loading, EVENT_LOAD_SLOW);
    return progress;
}

static bool is_warm(const struct loading *loading)
{
    return loading->pooled->is_warm && pooled_gpu_is_for(loading->pooled, loading->playback);
}

static enum progress start_linking(struct loading *loading, struct error *error)
{
    enum progress progress = gpu_pool_choose(loading->parts.pool, loading->playback, loading->plan,
                                             &loading->pooled, error);
    if (progress == PROGRESS_MORE && clock_monotonic() > loading->began_at + LONG_WAIT_FOR_CONTEXT)
        tell_player(loading, EVENT_LOAD_SLOW);
    if (progress == PROGRESS_DONE && !is_warm(loading))
        pooled_gpu_link(loading->pooled, loading->playback, loading->plan);
    return progress;
}

static enum progress await_programs(struct loading *loading, struct error *error)
{
    enum progress progress = await_thread(loading, error);
    if (progress == PROGRESS_DONE && !loading->plan && loading->pooled->plan)
        loading->plan = build_plan_ref(loading->pooled->plan);
    return progress;
}

static double slice_deadline(const struct loading *loading)
{
    return loading->pace.worked_at + loading_pace_slice_seconds(&loading->pace);
}

static enum progress read_scene(struct loading *loading, struct error *error)
{
    struct compositor *compositor = loading->parts.compositor;
    if (compositor->previous && clock_monotonic() > loading->began_at + LONGEST_WAIT_FOR_FADE) {
        tell_player(loading, EVENT_END_FADE);
        compositor_follow(compositor, loading->parts.host->show);
    }
    if (compositor->previous) /* three scenes at once would not fit a Pi's memory */
        return PROGRESS_MORE;
    struct layer *layer =
        compositor_pending_layer(compositor, &loading->pooled->gpu, loading->playback);
    struct allowance allowance = {.deadline = slice_deadline(loading)};
    if (layer_prepare(layer, loading->plan, allowance, error) == PROGRESS_FAILED)
        return PROGRESS_FAILED;
    if (!layer_is_proven(layer))
        return PROGRESS_MORE;
    if (!is_warm(loading))
        pooled_gpu_warm_up(loading->pooled, layer, loading->parts.output->ops->reserve);
    return PROGRESS_DONE;
}

/* The scene counts as proven only now. A request that follows the reply then has no long wait. */
static enum progress await_machine_code(struct loading *loading, struct error *error)
{
    struct compositor *compositor = loading->parts.compositor;
    enum progress progress = await_thread(loading, error);
    if (progress != PROGRESS_DONE)
        return progress;
    if (!layer_set_scales(compositor->pending, compositor->scales, error))
        return PROGRESS_FAILED;
    compositor->pending_readiness = PROVEN;
    return PROGRESS_DONE;
}

/* VC4's driver blocks once five jobs are waiting, so one lot of strips waits for the last. */
static enum progress draw_passes(struct loading *loading, struct error *error)
{
    struct loading_pace *pace = &loading->pace;
    bool is_strained = loading->parts.throttle->governor.redraw_slowdown > 1;
    struct allowance allowance = {slice_deadline(loading),
                                  loading_pace_strips(pace, pace->worked_at, has_picture(loading)),
                                  is_strained && !pace->is_hurried};
    if (!allowance.strips || !fence_has_passed(&loading->fence))
        return PROGRESS_MORE;
    pace->drew_at = pace->worked_at;
    IN_CONTEXT_OF(&loading->pooled->gpu);
    enum progress progress =
        layer_prepare(loading->parts.compositor->pending, loading->plan, allowance, error);
    fence_set(&loading->fence, loading->parts.output->egl);
    return progress;
}

static void give_up(struct loading *loading, const char *cause)
{
    const struct loading_parts *parts = &loading->parts;
    release_work(loading);
    egl_use(parts->output->egl);
    compositor_drop_pending(parts->compositor);
    loading->stage = LOADING_GIVEN_UP;
    if (loading->playback == parts->host->show->pending)
        player_inbox_send(parts->host->player, (struct player_event){EVENT_FAILED, .cause = cause});
    else /* the other screens are showing it */
        events_error(parts->host->events, cause);
}

static void work(struct loading *loading)
{
    static enum progress (*const stages[])(struct loading *, struct error *) = {
        [LOADING_PLANNING] = plan,
        [LOADING_CHOOSING] = start_linking,
        [LOADING_LINKING] = await_programs,
        [LOADING_READING] = read_scene,
        [LOADING_WARMING] = await_machine_code,
        [LOADING_DRAWING] = draw_passes,
    };
    const struct loading_parts *parts = &loading->parts;
    struct error error;
    enum progress progress = PROGRESS_DONE;
    while (progress == PROGRESS_DONE && loading->stage < LOADING_DRAWN) {
        progress = stages[loading->stage](loading, &error);
        loading->stage += progress == PROGRESS_DONE;
        loading->has_worked = true;
    }
    if (progress == PROGRESS_FAILED)
        give_up(loading, error.text);
    else if (loading->stage == LOADING_DRAWN)
        parts->ask_for_frame(parts->context);
}

static void set_timer(struct loading *loading)
{
    timer_set(&loading->timer, loading_pace_next_slice(&loading->pace, has_picture(loading)));
}

static void on_timer(void *context)
{
    struct loading *loading = context;
    const struct loading_parts *parts = &loading->parts;
    follow_show(loading);
    if (loading->stage == LOADING_IDLE || loading->stage == LOADING_GIVEN_UP)
        return;
    /* At the usual pace, a first key would keep whoever asked for it waiting for a whole period. */
    loading->pace.is_hurried =
        parts->host->show->is_awaited && scene_has_keys(loading->playback->scene);
    loading_pace_slice_begun(&loading->pace, clock_monotonic());
    work(loading);
    if (loading->stage != LOADING_GIVEN_UP)
        parts->host->progress(parts->host->context);
    set_timer(loading);
}

void loading_init(struct loading *loading, struct loading_parts parts)
{
    *loading = (struct loading){.parts = parts};
    loading_pace_init(&loading->pace);
    timer_init(&loading->timer, parts.host->loop, PRIORITY_CLIENT, on_timer, loading);
    set_timer(loading);
}

void loading_finish(struct loading *loading)
{
    release_work(loading);
    playback_unref(loading->playback);
    timer_finish(&loading->timer);
}

void loading_reset(struct loading *loading)
{
    begin(loading, NULL);
    loading->has_worked = false;
    loading_pace_init(&loading->pace);
    set_timer(loading);
}

void loading_wake(struct loading *loading)
{
    set_timer(loading);
}

bool loading_delays_frame(struct loading *loading, double now)
{
    bool is_timing = trial_runner_is_timing(loading->parts.host->trials);
    if (!is_at_work(loading) || !loading_pace_delays_frame(&loading->pace, now, is_timing))
        return false;
    set_timer(loading);
    return true;
}

bool loading_begin_frame(struct loading *loading, double interval)
{
    const struct loading_parts *parts = &loading->parts;
    bool is_shared = loading->has_worked;
    loading->has_worked = false;
    if (loading->stage == LOADING_DRAWN)
        follow_show(loading);
    if (loading->stage == LOADING_DRAWN) {
        compositor_make_ready(parts->compositor);
        loading->stage = LOADING_READY;
        is_shared = true;
        parts->host->progress(parts->host->context);
        if (loading->pace.lateness > TOO_LATE_TO_FADE && !parts->host->show->pending)
            tell_player(loading, EVENT_END_FADE);
        egl_use(parts->output->egl);
    }
    loading_pace_frame_begun(&loading->pace, clock_monotonic(), interval);
    if (loading->playback || wanted_playback(loading))
        set_timer(loading);
    loading_hand_over(loading);
    return is_shared;
}

void loading_frame_submitted(struct loading *loading, double due_at)
{
    bool is_loading = loading->playback || wanted_playback(loading);
    loading_pace_frame_submitted(&loading->pace, clock_monotonic(), due_at, is_loading);
    if (is_loading)
        set_timer(loading);
}

bool loading_frame_shown(struct loading *loading, double when)
{
    loading_pace_frame_shown(&loading->pace, when);
    return loading->has_worked;
}
