#include "cli/bench_timing.h"

#include "base/clock.h"
#include "base/memory.h"

enum { FPS = 30, WARM_UP_FRAMES = 3, FEWEST_FRAMES = 5, LONGEST_OVERRUN = 60 };

struct run {
    struct offscreen *offscreen;
    struct bench_screen *screen;
    double seconds; /* that the last frame took */
    bool is_redrawing;
    int redraws;
};

/* A picture that stands still is drawn all the same. The wait for the flip is not counted. */
static bool time_frame(struct run *run, struct error *error)
{
    double start = clock_monotonic();
    struct activity activity = offscreen_frame_anyway(run->offscreen, 1.0 / FPS);
    glFinish();
    run->seconds = clock_monotonic() - start;
    run->redraws += run->is_redrawing && !activity.in_slow_pass;
    run->is_redrawing = activity.in_slow_pass;
    return !run->screen->output || bench_screen_show(run->screen, &run->offscreen->painter, error);
}

static double longest_period(const struct scene *scene)
{
    double period = 0;
    for (int i = 0; i < scene->pass_count; i++)
        period = fmax(period, scene->passes[i].period);
    return period;
}

static bool has_more_to_time(const struct run *run, struct bench_limits limits, int frames,
                             double seconds)
{
    bool awaits = limits.awaits_redraw && !run->redraws && (run->is_redrawing || frames < FPS);
    return frames < limits.frames &&
           (frames < FEWEST_FRAMES || seconds < limits.seconds + (awaits ? LONGEST_OVERRUN : 0));
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

bool bench_time_scene(struct offscreen *offscreen, struct bench_screen *screen, struct scene *scene,
                      struct bench_limits limits, struct timing *timing, struct error *error)
{
    double start = clock_monotonic();
    if (!offscreen_show_defaults(offscreen, scene, 0, error))
        return false;
    glFinish();
    *timing = (struct timing){.load = 1000 * (clock_monotonic() - start)};
    struct run run = {.offscreen = offscreen, .screen = screen};
    for (int i = 0; i < WARM_UP_FRAMES; i++)
        if (!time_frame(&run, error))
            return false;

    /* The costliest frames are those of a redraw, so the first is brought forward. */
    show_advance(&offscreen->show, fmax(0, longest_period(scene) - 0.5));
    limits.awaits_redraw &= longest_period(scene) > 0;
    AUTO_FREE double *times = xcalloc(limits.frames, sizeof *times);
    double total = 0;
    while (has_more_to_time(&run, limits, timing->frames, total)) {
        if (!time_frame(&run, error))
            return false;
        total += times[timing->frames++] = run.seconds;
    }
    qsort(times, timing->frames, sizeof *times, compare_times);
    timing->mean = 1000 * total / timing->frames;
    timing->median = 1000 * times[timing->frames / 2];
    timing->worst = 1000 * times[timing->frames - 1];
    timing->on_planes = offscreen->painter.sizes.overlay.width;
    timing->redraws = run.redraws;
    return true;
}
