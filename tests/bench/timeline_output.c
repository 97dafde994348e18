#include "timeline_output.h"

#include <pthread.h>

#include "base/clock.h"
#include "timeline_clock.h"

enum { REFRESH = 60 };

/* A guess at what decoding and tiling 16384 pixels takes, beside the CPU's time for a frame. */
static const double BAND_FRAMES = 0.75;

static struct modelled_output *open_one;

enum progress __real_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error);
enum progress __wrap_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error);

enum progress __wrap_texture_load(const struct texture_cache *cache, struct texture *texture,
                                  struct error *error)
{
    virtual_time_spend(BAND_FRAMES * open_one->board->cpu_seconds);
    return __real_texture_load(cache, texture, error);
}

int __wrap_pthread_tryjoin_np(pthread_t thread, void **result);

/* Virtual time stands still while the thread compiles, so this machine's speed has no effect. */
int __wrap_pthread_tryjoin_np(pthread_t thread, void **result)
{
    return pthread_join(thread, result);
}

/* The modelled GPU starts on all that was drawn since the last flush, as soon as it is free. */
static void flush(struct modelled_output *model)
{
    model->gpu_free_at =
        fmax(model->gpu_free_at, clock_monotonic()) +
        board_gpu_seconds(model->board, tally_take(), model->screen->painter.sizes);
}

void __wrap_fence_set(struct fence *fence, const struct egl *egl);
bool __wrap_fence_has_passed(struct fence *fence);

/* Loading's fence follows the modelled GPU, and not llvmpipe. */
void __wrap_fence_set(struct fence *fence, const struct egl *egl)
{
    flush(open_one);
    open_one->fence_passes_at = open_one->gpu_free_at;
}

bool __wrap_fence_has_passed(struct fence *fence)
{
    return clock_monotonic() >= open_one->fence_passes_at;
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
    virtual_time_spend(model->board->cpu_seconds);
    flush(model);
    return tally_check(error);
}

static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct modelled_output *model = (struct modelled_output *)output;
    model->flip_at = ceil(fmax(clock_monotonic(), model->gpu_free_at) * REFRESH) / REFRESH;
    timer_set(&model->flip, model->flip_at);
    return PROGRESS_DONE;
}

static void on_flip(void *context)
{
    struct modelled_output *model = context;
    const struct output_listener *listener = &model->offscreen.output.listener;
    model->shown(model->context, model->flip_at);
    listener->shown(listener->context, model->flip_at);
}

static void destroy(struct output *output)
{
    struct modelled_output *model = (struct modelled_output *)output;
    timer_finish(&model->flip);
    offscreen_close(&model->offscreen);
}

bool modelled_output_open(struct modelled_output *output, const struct board *board,
                          struct error *error)
{
    *output = (struct modelled_output){.board = board};
    open_one = output;
    if (!offscreen_open(&output->offscreen, (struct size){1920, 1080}, 0, error))
        return false;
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
    return true;
}

void modelled_output_attach(struct modelled_output *output, struct screen *screen)
{
    output->screen = screen;
    screen->compositor.gpu->has_time_to_spare = output->board->has_v3d;
    screen->compositor.framebuffer = output->offscreen.picture.framebuffer;
}
