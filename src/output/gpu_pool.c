#include "output/gpu_pool.h"

#include <malloc.h>

#include "base/clock.h"
#include "base/memory.h"

static const double REAP_PERIOD = 0.05;

static void destroy(struct gpu_pool *pool)
{
    for (int i = 0; i < GPU_POOL_SIZE; i++)
        pooled_gpu_close(&pool->items[i]);
    timer_finish(&pool->timer);
    free(pool);
}

/* An abandoned layer is destroyed as it comes back, and that must not bind a screen's surface. */
static void reap(void *context)
{
    struct gpu_pool *pool = context;
    bool is_any_left = false;
    egl_bind(&(struct egl_binding){0});
    for (int i = 0; i < GPU_POOL_SIZE; i++)
        if (pool->items[i].is_lent && !pool->items[i].is_chosen)
            is_any_left |= pooled_gpu_poll(&pool->items[i], &(struct error){0}) == PROGRESS_MORE;
    pool->root.has_deleted |= !is_any_left; /* gpu_pool_tidy passes over one that is lent */
    if (is_any_left)
        timer_set(&pool->timer, clock_monotonic() + REAP_PERIOD);
    else if (!pool->root.context) /* it has been released */
        destroy(pool);
}

struct gpu_pool *gpu_pool_create(sd_event *loop, struct egl *screen, bool dithers)
{
    struct gpu_pool *pool = xcalloc(1, sizeof *pool);
    timer_init(&pool->timer, loop, PRIORITY_CLIENT, reap, pool);
    gpu_init(&pool->root, dithers);
    pool->root.screen = screen;
    return pool;
}

void gpu_pool_release(struct gpu_pool *pool)
{
    struct egl *screen = pool->root.screen;
    gpu_take_screen(&pool->root);
    gpu_finish(&pool->root);
    reap(pool);
    egl_use(screen);
}

static bool is_free(const struct pooled_gpu *pooled)
{
    return !pooled->is_chosen && !pooled->is_lent && !pooled->gpu.users;
}

static int programs_held(const struct pooled_gpu *pooled, const struct build_plan *plan)
{
    int count = 0;
    for (int i = 0; plan && i < plan->pass_count; i++)
        count += program_cache_has(&pooled->gpu.programs, &plan->passes[i].text);
    return count;
}

/* The one that has most of the plan's programs, and of equals the one chosen longest ago, or never.
 */
static struct pooled_gpu *best_free_one(struct gpu_pool *pool, const struct build_plan *plan)
{
    struct pooled_gpu *best = NULL;
    int most = -1;
    for (struct pooled_gpu *pooled = pool->items; pooled < pool->items + GPU_POOL_SIZE; pooled++) {
        int held = is_free(pooled) ? programs_held(pooled, plan) : -1;
        if (held > most || (best && held == most && pooled->chosen_at < best->chosen_at)) {
            best = pooled;
            most = held;
        }
    }
    return best;
}

enum progress gpu_pool_choose(struct gpu_pool *pool, const struct playback *playback,
                              const struct build_plan *plan, struct pooled_gpu **chosen,
                              struct error *error)
{
    struct pooled_gpu *pooled = best_free_one(pool, plan);
    for (struct pooled_gpu *item = pool->items; item < pool->items + GPU_POOL_SIZE; item++) {
        if (!pooled_gpu_is_for(item, playback))
            continue;
        if (item->is_lent)
            return PROGRESS_MORE;
        if (item->is_warm || is_free(item))
            pooled = item;
    }
    if (!pooled)
        return PROGRESS_MORE;
    if (!pooled->root && !pooled_gpu_open(pooled, &pool->root, error))
        return PROGRESS_FAILED;
    pooled->chosen_at = ++pool->choices;
    pooled->is_chosen = true;
    *chosen = pooled;
    return PROGRESS_DONE;
}

void gpu_pool_tidy(struct gpu_pool *pool)
{
    if (!pool->root.has_deleted)
        return;
    pool->root.has_deleted = false;
    struct egl_binding outer = egl_current();
    for (struct pooled_gpu *pooled = pool->items; pooled < pool->items + GPU_POOL_SIZE; pooled++) {
        if (is_free(pooled) && pooled->gpu.holds_deleted) {
            pooled_gpu_close(pooled);
            malloc_trim(0);
        } else if (!pooled->is_lent && pooled->gpu.root) {
            egl_use(&pooled->egl);
            gpu_let_go(&pooled->gpu);
        }
    }
    egl_bind(&outer);
}

void gpu_pool_give_back(struct gpu_pool *pool, struct pooled_gpu *pooled)
{
    pooled->is_chosen = false;
    if (!pooled->is_lent)
        return;
    pooled_gpu_abandon(pooled);
    timer_set(&pool->timer, 0);
}
