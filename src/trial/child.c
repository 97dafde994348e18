#include "trial/child.h"

#include <GLES2/gl2.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/log.h"
#include "base/memory.h"
#include "display/egl.h"
#include "render/layer.h"
#include "render/pass_probe.h"
#include "scene/packing.h"
#include "trial/flatness.h"
#include "trial/process.h"
#include "trial/shared.h"

/* Machine code does not depend on sizes, and a Pi 0 to 3 has little graphics memory to spare. */
enum { SIDE = 16, LARGEST_PICTURE_PIXELS = 512 * 512, POLL_MICROSECONDS = 500 };

struct run {
    struct trial_shared *shared;
    struct playback *playback;
    struct egl egl;
    struct gpu gpu;
    struct layer *layer;
    struct build_plan *plan;
};

static struct scene *read_scene(const struct trial_shared *shared)
{
    struct scene *scene = xcalloc(1, sizeof *scene);
    scene_pack(&(struct packer){.in = (const char *)(shared + 1), .left = shared->scene_bytes},
               scene);
    return scene;
}

static struct scene *shrunk(struct scene *scene)
{
    for (int i = 0; i < scene->pass_count; i++) {
        scene->passes[i].fixed_size = (struct size){SIDE, SIDE};
        scene->passes[i].strips = 1;
    }
    return scene;
}

static struct playback *play(struct scene *scene, const struct trial_shared *shared)
{
    struct playback *playback = playback_create(scene, shared->values, shared->time);
    playback_set_conditions(playback, &shared->screen.conditions);
    return playback;
}

static bool open_gpu(struct run *run)
{
    const struct trial_screen *screen = &run->shared->screen;
    struct error *error = &run->shared->error;
    if (!egl_open_headless(&run->egl, (struct size){SIDE, SIDE}, error))
        return false;
    gpu_init(&run->gpu, false);
    if (!gpu_build(&run->gpu, error))
        return false;
    if (strncmp(run->gpu.renderer, screen->renderer, sizeof screen->renderer - 1) != 0)
        return fail(error, "it gets %s, and not %s; join the group 'render'", run->gpu.renderer,
                    screen->renderer);
    run->gpu.textures.most_pixels = LARGEST_PICTURE_PIXELS;
    run->layer = layer_create(&run->gpu, run->playback, screen->size, FULL_SCALES, 0);
    return true;
}

/* Mesa writes its cache on a thread, and waits for that only when the driver is let go of. */
static void close_gpu(struct run *run)
{
    layer_destroy(run->layer);
    gpu_finish(&run->gpu);
    egl_close(&run->egl);
    egl_shut_down();
}

static void enter(struct run *run, enum trial_stage stage, int pass)
{
    atomic_store(&run->shared->pass, pass);
    atomic_store(&run->shared->stage, stage);
}

static enum progress take_step(struct run *run)
{
    return layer_prepare(run->layer, run->plan,
                         (struct allowance){.deadline = -INFINITY, .strips = 1},
                         &run->shared->error);
}

static bool make_plan(struct run *run)
{
    const struct layer *layer = run->layer;
    int count = run->playback->scene->pass_count;
    while (layer->passes_built < count) {
        enter(run, TRIAL_COMPILING, layer->passes_built);
        if (take_step(run) == PROGRESS_FAILED)
            return false;
    }
    run->plan = build_plan_create();
    run->plan->pass_count = count;
    for (int i = 0; i < count; i++)
        run->plan->passes[i].text = program_text_copy(&layer->passes[i].program->text);
    return true;
}

/* VC4's driver complains only at a pass's first draw. */
static bool load(struct run *run)
{
    struct layer *layer = run->layer;
    enum progress progress = PROGRESS_MORE;
    while (progress == PROGRESS_MORE) {
        int pass = layer->passes_drawn;
        enter(run, TRIAL_DRAWING, pass);
        struct driver_log log;
        driver_log_begin(&log);
        progress = take_step(run);
        if (driver_log_end(&log))
            layer->passes[pass].program->is_skipped = true;
        glFinish();
    }
    return progress == PROGRESS_DONE;
}

static bool try_passes(struct run *run)
{
    struct layer *layer = run->layer;
    struct error *error = &run->shared->error;
    int last = run->plan->pass_count - 1;
    for (int i = 0; i <= last; i++) {
        enter(run, TRIAL_DRAWING, i);
        if (!pass_probe_draw(&layer->passes[i], i == last, error))
            return false;
    }
    enter(run, TRIAL_TIMING, last);
    while (!atomic_load(&run->shared->may_time))
        usleep(POLL_MICROSECONDS);
    for (int i = 0; i <= last; i++) {
        struct pass *pass = &layer->passes[i];
        enter(run, TRIAL_TIMING, i);
        if (!pass_is_slow(pass) &&
            !pass_probe_time(pass, i == last, &run->plan->passes[i].seconds_per_pixel, error))
            return false;
    }
    enter(run, TRIAL_DRAWING, last);
    return true;
}

/* A scene with a manifest is not checked, because loading fails if it lacks an input. */
static bool is_flat(struct run *run)
{
    return !run->playback->scene->has_manifest && layer_looks_flat(run->layer) &&
           playback_stays_flat(&run->gpu, play(read_scene(run->shared), run->shared), run->plan);
}

static bool write_plan(struct run *run)
{
    struct buffer bytes = {0};
    build_plan_pack(&(struct packer){.out = &bytes}, run->plan);
    off_t end = (off_t)(sizeof *run->shared + run->shared->scene_bytes);
    bool ok = pwrite(STDIN_FILENO, bytes.data, bytes.length, end) == (ssize_t)bytes.length;
    buffer_finish(&bytes);
    return ok || fail(&run->shared->error, "%s: there is no memory left for its trial; try again",
                      run->playback->scene->path);
}

static enum trial_stage try_scene(struct run *run)
{
    if (!open_gpu(run))
        return TRIAL_IMPOSSIBLE;
    run->shared->memory_at_start = trial_memory_of(getpid());
    if (!make_plan(run) || !load(run) || !try_passes(run))
        return TRIAL_FAILED;
    run->plan->is_flat = is_flat(run);
    if (!write_plan(run))
        return TRIAL_FAILED;
    close_gpu(run);
    return TRIAL_PASSED;
}

/* The process will die with its parent, leave no core file, and be the first that the kernel ends
 * when memory runs out. */
static void confine(pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    prctl(PR_SET_NAME, "moonpane-trial");
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    FILE *score = fopen("/proc/self/oom_score_adj", "we");
    if (score) {
        fputs("1000", score);
        fclose(score);
    }
}

void trial_child_run(void)
{
    off_t size = lseek(STDIN_FILENO, 0, SEEK_END);
    struct trial_shared *shared =
        size > (off_t)sizeof *shared
            ? mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_SHARED, STDIN_FILENO, 0)
            : MAP_FAILED;
    if (shared == MAP_FAILED) {
        log_error(TRIAL_ARGUMENT " is for the daemon's own use; try 'moonpane check'");
        _exit(EXIT_USAGE);
    }
    confine(shared->daemon);
    struct run run = {.shared = shared, .playback = play(shrunk(read_scene(shared)), shared)};
    atomic_store(&shared->stage, try_scene(&run));
    _exit(EXIT_SUCCESS);
}
