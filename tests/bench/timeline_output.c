#include "timeline_output.h"

#include "base/clock.h"
#include "chores.h"
#include "timeline_threads.h"

static struct modelled_output *open_one;

/* The processor's time comes from the chores alone. */
double processor_seconds(void)
{
    return 0;
}

/* A chore that was never counted for a scene is one that the scene does not have. */
static double chore_seconds(const struct playback *playback, enum chore chore)
{
    if (!open_one->chores || !playback)
        return 0;
    const cJSON *means = cJSON_GetObjectItem(open_one->chores, playback->scene->name);
    if (!means)
        play_give_up("the processor's work has not been counted for one of these scenes");
    const cJSON *mean = cJSON_GetObjectItem(means, chore_names[chore]);
    return mean ? mean->valuedouble : 0;
}

static double loading_seconds(enum chore chore)
{
    return chore_seconds(open_one->screen->loading.playback, chore);
}

double modelled_preview_seconds(const struct modelled_output *output)
{
    const struct layer *layer = output->screen->compositor.current;
    return layer ? chore_seconds(layer->playback, CHORE_PREVIEW) : 0;
}

double thread_lasts(double worked)
{
    return loading_seconds(CHORE_THREAD);
}

enum progress __real_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error);
enum progress __wrap_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error);

/* Means would hide a load's longest turn, so that takes the place of its first band. */
enum progress __wrap_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error)
{
    double began_at = open_one->screen->loading.began_at;
    virtual_time_spend(loading_seconds(began_at == open_one->peaked_in ? CHORE_BAND : CHORE_PEAK));
    open_one->peaked_in = began_at;
    return __real_texture_load(cache, texture, error);
}

enum progress __real_preview_step(struct preview *preview, const struct compositor *compositor,
                                  struct target *picture, struct error *error);
enum progress __wrap_preview_step(struct preview *preview, const struct compositor *compositor,
                                  struct target *picture, struct error *error);

/* Each preview has new targets, which llvmpipe would really draw. */
enum progress __wrap_preview_step(struct preview *preview, const struct compositor *compositor,
                                  struct target *picture, struct error *error)
{
    tally_skip_pixels(true);
    enum progress progress = __real_preview_step(preview, compositor, picture, error);
    tally_skip_pixels(false);
    return progress;
}

/* The modelled GPU starts on all that was drawn since the last flush, as soon as it is free. */
static void flush(struct modelled_output *model)
{
    struct tally cost = tally_take();
    model->gpu_free_at = fmax(model->gpu_free_at, clock_monotonic()) +
                         board_gpu_seconds(model->board, cost, model->screen->painter.sizes);
    if (model->flushed)
        model->flushed(model->context, &cost);
}

void __wrap_fence_set(struct fence *fence, const struct egl *egl);
bool __wrap_fence_has_passed(struct fence *fence);

static double *time_of(const struct fence *fence)
{
    return fence == &open_one->screen->loading.fence ? &open_one->loading_fence_at
                                                     : &open_one->preview_fence_at;
}

/* A fence follows the modelled GPU, and not llvmpipe. */
void __wrap_fence_set(struct fence *fence, const struct egl *egl)
{
    if (fence == &open_one->screen->loading.fence)
        virtual_time_spend(loading_seconds(CHORE_STRIPS));
    flush(open_one);
    *time_of(fence) = open_one->gpu_free_at;
}

bool __wrap_fence_has_passed(struct fence *fence)
{
    return clock_monotonic() >= *time_of(fence);
}

static bool reserve(struct output *output, enum surface surface, struct size size)
{
    struct modelled_output *model = (struct modelled_output *)output;
    bool ok = model->offscreen_ops->reserve(output, surface, size);
    model->screen->painter.planes.framebuffer = model->offscreen.overlay.framebuffer;
    return ok;
}

static bool submit(struct output *output, struct error *error)
{
    struct modelled_output *model = (struct modelled_output *)output;
    if (model->screen->painter.sizes.overlay.width && model->offscreen.surface == SURFACE_PRIMARY)
        return true;
    const struct frame *frame = &model->screen->frame;
    virtual_time_spend(chore_seconds(model->screen->compositor.current->playback,
                                     chore_of_frame(frame->fading, frame->redrawing)));
    flush(model);
    return tally_check(error);
}

static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct modelled_output *model = (struct modelled_output *)output;
    model->flip_at = next_refresh(fmax(clock_monotonic(), model->gpu_free_at));
    timer_set(&model->flip, model->flip_at);
    return PROGRESS_DONE;
}

static void on_flip(void *context)
{
    struct modelled_output *model = context;
    const struct output_listener *listener = &model->offscreen.output.listener;
    if (model->shown)
        model->shown(model->context, model->flip_at);
    listener->shown(listener->context, model->flip_at);
}

static void destroy(struct output *output)
{
    struct modelled_output *model = (struct modelled_output *)output;
    timer_finish(&model->flip);
    offscreen_close(&model->offscreen);
}

void modelled_output_light(struct modelled_output *output, struct play *play)
{
    struct error error;
    open_one = output;
    if (!offscreen_open(&output->offscreen, (struct size){1920, 1080}, 0, &error))
        play_give_up(error.text);
    struct output *base = &output->offscreen.output;
    output->offscreen_ops = base->ops;
    output->ops = (struct output_ops){.can_show = base->ops->can_show,
                                      .submit = submit,
                                      .present = present,
                                      .destroy = destroy,
                                      .reserve = reserve,
                                      .use_surface = base->ops->use_surface};
    base->ops = &output->ops;
    base->egl = &output->offscreen.egl;
    base->refresh = REFRESH;
    timer_init(&output->flip, NULL, PRIORITY_FRAME, on_flip, output);
    play_light(play, base);
    struct screen *screen = output->screen = play->screen;
    screen->compositor.gpu->has_time_to_spare = output->board->has_v3d;
    screen->compositor.framebuffer = output->offscreen.picture.framebuffer;
}
