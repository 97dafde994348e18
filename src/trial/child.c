#include "trial/child.h"

#include <GLES2/gl2.h>
#include <GLES2/gl2ext.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "display/egl.h"
#include "render/compositor.h"
#include "render/link_job.h"
#include "render/pass_probe.h"
#include "scene/packing.h"
#include "trial/flatness.h"
#include "trial/process.h"
#include "trial/shared.h"

/* Machine code does not depend on sizes, and a Pi 0 to 3 has little graphics memory to spare. */
enum { SIDE = 16, LARGEST_PICTURE_PIXELS = 512 * 512, POLL_MICROSECONDS = 500 };

static const double QUICK_COMPILE = 0.01; /* seconds, for a scene that needs no cache */

struct run {
    struct trial_shared *shared;
    struct playback *playback;
    struct egl egl;
    struct gpu gpu;
    struct compositor compositor;
    struct build_plan *plan;
    double pause; /* the longest so far of the steps that the daemon would take on its loop */
    int pause_pass;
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
    if (!egl_open_headless(&run->egl, (struct size){SIDE, SIDE}, error) ||
        !gpu_init(&run->gpu, error))
        return false;
    if (strncmp(run->gpu.renderer, screen->renderer, sizeof screen->renderer - 1) != 0)
        return fail(error, "it gets %s, and not %s; join the group 'render'", run->gpu.renderer,
                    screen->renderer);
    run->gpu.textures.most_pixels = LARGEST_PICTURE_PIXELS;
    /* Framebuffer 0, because its colours are in a screen's order and a texture's are not. */
    compositor_init(&run->compositor, &run->gpu, 0, geometry_plain((struct size){SIDE, SIDE}), 0);
    run->compositor.pending = layer_create(&run->gpu, run->playback, screen->size, FULL_SCALES, 0);
    return true;
}

/* Mesa writes its cache on a thread, and waits for that only when the driver is let go of. */
static void close_gpu(struct run *run)
{
    compositor_finish(&run->compositor);
    gpu_finish(&run->gpu);
    egl_close(&run->egl);
    egl_shut_down();
}

static void enter(struct run *run, enum trial_stage stage, int pass)
{
    atomic_store(&run->shared->pass, pass);
    atomic_store(&run->shared->stage, stage);
}

/* It leaves out waits for the GPU, and for other programs. */
static double processor_time(void)
{
    return clock_seconds(CLOCK_THREAD_CPUTIME_ID);
}

static enum progress take_step(struct run *run)
{
    return layer_prepare(run->compositor.pending, run->plan,
                         (struct allowance){.deadline = -INFINITY, .strips = 1},
                         &run->shared->error);
}

static bool make_plan(struct run *run)
{
    const struct layer *layer = run->compositor.pending;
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

/* Mesa offers program binaries just when the driver has a cache on disk. After an upgrade of Mesa,
 * the daemon's cache is not the same as ours. */
static bool shares_cache(const struct run *run)
{
    GLint formats = 0;
    glGetIntegerv(GL_NUM_PROGRAM_BINARY_FORMATS_OES, &formats);
    const char *wanted = run->shared->screen.driver_version;
    return formats && !strncmp((const char *)glGetString(GL_VERSION), wanted, strlen(wanted));
}

/* Reaches the state that the daemon will be in once it has linked the plan's programs. */
static bool start_over(struct run *run)
{
    close_gpu(run);
    if (!open_gpu(run))
        return false;
    struct link_job *job = link_job_start(&run->egl, &run->gpu.programs, run->plan);
    link_job_collect(job);
    link_job_destroy(job);
    return true;
}

/* Takes the steps that the daemon will take on its loop, and finds the longest. */
static bool load(struct run *run)
{
    struct layer *layer = run->compositor.pending;
    enum progress progress = PROGRESS_MORE;
    run->pause = 0;
    while (progress == PROGRESS_MORE) {
        int pass = layer->passes_drawn;
        enter(run, TRIAL_DRAWING, pass);
        struct driver_log log;
        driver_log_begin(&log);
        double began_at = processor_time();
        progress = take_step(run);
        if (progress == PROGRESS_DONE)
            compositor_make_ready(&run->compositor, run->plan);
        double took = processor_time() - began_at;
        if (driver_log_end(&log))
            layer->passes[pass].program->is_skipped = true;
        if (took > run->pause) {
            run->pause = took;
            run->pause_pass = pass;
        }
        glFinish();
    }
    return progress == PROGRESS_DONE;
}

static bool try_passes(struct run *run)
{
    struct layer *layer = run->compositor.pending;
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

/* With a cache, the daemon's pauses will be those of a second load, and not those of the first. */
static bool check_pause(struct run *run)
{
    double limit = run->shared->longest_pause;
    if (run->pause > limit && run->plan->is_cached && !(start_over(run) && load(run)))
        return false;
    return run->pause <= limit ||
           fail(&run->shared->error,
                "%s: too large for this GPU's driver: making its machine code would stop the "
                "picture for %.2g s, and the limit is %g s; shorten it, or split it into passes",
                run->playback->scene->passes[run->pause_pass].fragment.path, run->pause, limit);
}

/* A scene with a manifest is not checked, because loading fails if it lacks an input. */
static bool is_flat(struct run *run)
{
    return !run->playback->scene->has_manifest && layer_looks_flat(run->compositor.pending) &&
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

/* The cache finds machine code by the exact form of a shader. One that was just compiled differs
 * from one that was read back, and on llvmpipe each draw in a new state changes it again. So the
 * daemon finds our work only if we begin as it will, and draw in the same order. */
static enum trial_stage try_scene(struct run *run)
{
    if (!open_gpu(run))
        return TRIAL_IMPOSSIBLE;
    run->shared->memory_at_start = trial_memory_of(getpid());
    double began_at = processor_time();
    if (!make_plan(run))
        return TRIAL_FAILED;
    run->plan->is_cached = processor_time() - began_at > QUICK_COMPILE && shares_cache(run);
    if ((run->plan->is_cached && !start_over(run)) || !load(run) || !try_passes(run) ||
        !check_pause(run))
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
