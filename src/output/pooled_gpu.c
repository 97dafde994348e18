#include "output/pooled_gpu.h"

#include <string.h>

#include "render/warm_up.h"

static const time_t PROLONGED_SECONDS = 2; /* of processor time */

bool pooled_gpu_open(struct pooled_gpu *pooled, struct gpu *root, struct error *error)
{
    if (!egl_open_shared(&pooled->egl, root->screen)) {
        error_set(error, "cannot make another GLES2 context (EGL error 0x%x); memory may be short",
                  eglGetError());
        egl_close(&pooled->egl);
        return false;
    }
    pooled->root = root;
    return true;
}

static void forget_scene(struct pooled_gpu *pooled)
{
    scene_unref(pooled->scene);
    build_plan_unref(pooled->plan);
}

void pooled_gpu_close(struct pooled_gpu *pooled)
{
    if (!pooled->root)
        return;
    struct egl_binding outer = egl_current();
    forget_scene(pooled);
    egl_use(&pooled->egl);
    gpu_finish(&pooled->gpu);
    egl_bind(&outer);
    egl_close(&pooled->egl);
    *pooled = (struct pooled_gpu){0};
}

static bool goes_on(const struct pooled_gpu *pooled)
{
    return !atomic_load(&pooled->is_abandoned);
}

static bool start_gpu(struct pooled_gpu *pooled)
{
    struct gpu *gpu = &pooled->gpu;
    gpu_init(gpu, pooled->root->dithers);
    if (!gpu_build(gpu, &pooled->error)) {
        gpu_finish(gpu);
        return false;
    }
    gpu->root = pooled->root;
    warm_up_context(gpu);
    return true;
}

static void link_plan(struct pooled_gpu *pooled)
{
    if (!pooled->gpu.root && !start_gpu(pooled))
        return;
    if (pooled->scene->is_built_in)
        pooled->plan = build_plan_for_built_in(pooled->scene, pooled->values, pooled->gpu.language);
    struct program_cache *cache = &pooled->gpu.programs;
    struct program *programs[PASS_LIMIT] = {0};
    for (int i = 0; pooled->plan && i < pooled->plan->pass_count && goes_on(pooled); i++)
        programs[i] = program_link(cache, &pooled->plan->passes[i].text);
    program_cache_trim(cache);
    for (int i = 0; i < PASS_LIMIT; i++)
        program_release(programs[i]);
}

static void warm_up(struct pooled_gpu *pooled)
{
    const struct layer *layer = pooled->layer;
    warm_up_mipmaps(layer);
    for (int i = 0; i < layer->playback->scene->pass_count && goes_on(pooled); i++)
        warm_up_pass(&layer->passes[i]);
    if (goes_on(pooled) && stand_in_use(&pooled->screen, &pooled->egl))
        warm_up_picture(layer);
    if (goes_on(pooled) && stand_in_use(&pooled->overlay, &pooled->egl))
        warm_up_overlay(layer);
}

static void *run(void *context)
{
    struct pooled_gpu *pooled = context;
    clockid_t clock;
    pthread_getcpuclockid(pthread_self(), &clock);
    atomic_store(&pooled->thread_clock, clock);
    egl_use(&pooled->egl);
    if (pooled->layer)
        warm_up(pooled);
    else
        link_plan(pooled);
    eglReleaseThread();
    return NULL;
}

static void take_back(struct pooled_gpu *pooled)
{
    struct layer *layer = pooled->layer;
    pooled->layer = NULL;
    if (!layer)
        return;
    stand_in_finish(&pooled->screen, &pooled->egl);
    stand_in_finish(&pooled->overlay, &pooled->egl);
    pooled->is_warm = goes_on(pooled) && pooled->plan && !*pooled->error.text;
    layer_take_back(layer);
}

static void lend(struct pooled_gpu *pooled)
{
    atomic_store(&pooled->is_abandoned, false);
    atomic_store(&pooled->thread_clock, 0);
    *pooled->error.text = '\0';
    int failure = pthread_create(&pooled->thread, NULL, run, pooled);
    pooled->is_lent = !failure;
    if (failure) {
        error_set(&pooled->error, "cannot start a thread to compile shaders: %s; try again",
                  strerror(failure));
        take_back(pooled);
    }
}

void pooled_gpu_link(struct pooled_gpu *pooled, const struct playback *playback,
                     struct build_plan *plan)
{
    forget_scene(pooled);
    pooled->scene = scene_ref(playback->scene);
    memcpy(pooled->values, playback->values, sizeof pooled->values);
    pooled->plan = plan ? build_plan_ref(plan) : NULL;
    pooled->is_warm = false;
    lend(pooled);
}

void pooled_gpu_warm_up(struct pooled_gpu *pooled, struct layer *layer, bool has_planes)
{
    stand_in_init(&pooled->screen, pooled->root->screen, false);
    if (has_planes && layer_base_pass(layer))
        stand_in_init(&pooled->overlay, pooled->root->screen, true);
    pooled->layer = layer_lend(layer);
    lend(pooled);
}

enum progress pooled_gpu_poll(struct pooled_gpu *pooled, struct error *error)
{
    if (pooled->is_lent && pthread_tryjoin_np(pooled->thread, NULL) != 0)
        return PROGRESS_MORE;
    pooled->is_lent = false;
    take_back(pooled);
    if (!*pooled->error.text)
        return PROGRESS_DONE;
    *error = pooled->error;
    return PROGRESS_FAILED;
}

bool pooled_gpu_is_prolonged(const struct pooled_gpu *pooled)
{
    clockid_t clock = atomic_load(&pooled->thread_clock);
    struct timespec used;
    return clock && clock_gettime(clock, &used) == 0 && used.tv_sec >= PROLONGED_SECONDS;
}

void pooled_gpu_abandon(struct pooled_gpu *pooled)
{
    atomic_store(&pooled->is_abandoned, true);
}

bool pooled_gpu_is_for(const struct pooled_gpu *pooled, const struct playback *playback)
{
    const struct scene *scene = playback->scene;
    bool is_same = pooled->scene == scene;
    for (int i = 0; is_same && i < scene->parameter_count; i++)
        is_same = !parameter_compiles_apart(&scene->parameters[i], pooled->values[i].choice,
                                            playback->values[i].choice);
    return is_same;
}
