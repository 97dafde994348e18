#include "trial/flatness.h"

#include "base/memory.h"

enum { TOLERANCE = 1 }; /* levels, which allows for a dither */

static const struct size QUICK_SIZE = {16, 16};
static const struct size CLOSE_SIZE = {256, 144};
static const double STEPS[] = {0, 0.02, 0.3, 0.9, 1.7, 4.1, 13, 37}; /* seconds between checks */
static const double TIME_LIMIT = 2;                                  /* seconds */

static bool draws_flat(const struct layer *layer, struct size size)
{
    struct target target;
    struct error ignored;
    if (!target_init(&target, size, (struct sampling){0}, &ignored))
        return false;
    struct placement placement = target_placement(&target);
    framebuffer_clear(target.framebuffer);
    layer_draw(layer, layer->gpu, &placement);
    size_t bytes = (size_t)size.width * size.height * 4;
    AUTO_FREE uint8_t *pixels = xcalloc(bytes, 1);
    glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    target_finish(&target);
    for (size_t i = 0; i < bytes; i++)
        if (i % 4 != 3 && abs(pixels[i] - pixels[i % 4]) > TOLERANCE)
            return false;
    return true;
}

bool layer_looks_flat(const struct layer *layer)
{
    return draws_flat(layer, QUICK_SIZE);
}

static bool is_quick_enough(const struct layer *layer, const struct build_plan *plan)
{
    double seconds = 0;
    for (int i = 0; i < plan->pass_count; i++) {
        struct size size = layer_pass_size(layer, &layer->passes[i], FULL_SCALES);
        seconds += plan->passes[i].seconds_per_pixel * size.width * size.height;
    }
    return seconds * COUNT(STEPS) < TIME_LIMIT;
}

bool playback_stays_flat(struct gpu *gpu, struct playback *playback, const struct build_plan *plan)
{
    struct layer *layer = layer_create(gpu, playback, CLOSE_SIZE, FULL_SCALES, 0);
    struct error ignored;
    enum progress progress = is_quick_enough(layer, plan) ? PROGRESS_MORE : PROGRESS_FAILED;
    while (progress == PROGRESS_MORE)
        progress =
            layer_prepare(layer, plan, (struct allowance){INFINITY, PASS_LIMIT, false}, &ignored);
    bool is_flat = progress == PROGRESS_DONE;
    for (int i = 0; is_flat && i < COUNT(STEPS); i++) {
        playback_advance(playback, STEPS[i], false);
        layer_update(layer, STEPS[i], (struct redraw_pace){0});
        is_flat = draws_flat(layer, CLOSE_SIZE);
    }
    layer_destroy(layer);
    return is_flat;
}
