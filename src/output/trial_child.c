#include "output/trial_child.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/child.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "display/egl.h"
#include "output/trial_sheet.h"
#include "render/compositor_prepare.h"
#include "render/layer_prepare.h"
#include "render/link_job.h"
#include "render/trial.h"
#include "scene/packing.h"

/* Machine code does not depend on sizes, and a Pi 0 to 3 has little graphics memory to spare. */
enum { SIDE = 16, LARGEST_PICTURE_PIXELS = 512 * 512, POLL_MICROSECONDS = 500 };

struct run {
    struct trial_sheet *sheet;
    struct playback *playback;
    struct egl egl;
    struct gpu gpu;
    struct compositor compositor;
    double pause; /* the longest so far of the steps that the daemon would take on its loop */
    int pause_pass;
};

static struct playback *read_playback(const struct trial_sheet *sheet)
{
    struct scene *scene = xcalloc(1, sizeof *scene);
    scene_pack(&(struct packer){.in = (const char *)(sheet + 1), .left = sheet->scene_bytes},
               scene);
    for (int i = 0; i < scene->pass_count; i++) {
        scene->passes[i].fixed_size = (struct size){SIDE, SIDE};
        scene->passes[i].strips = 1;
    }
    struct playback *playback = playback_create(scene, sheet->values, sheet->time);
    feeds_set(&playback->feeds, &sheet->setting.conditions);
    return playback;
}

static bool open_gpu(struct run *run)
{
    const struct trial_setting *setting = &run->sheet->setting;
    struct error *error = &run->sheet->error;
    if (!egl_open_headless(&run->egl, (struct size){SIDE, SIDE}, error) ||
        !gpu_init(&run->gpu, error))
        return false;
    if (strncmp(run->gpu.renderer, setting->renderer, sizeof setting->renderer - 1) != 0)
        return fail(error, "it gets %s, and not %s; join the group 'render'", run->gpu.renderer,
                    setting->renderer);
    run->gpu.textures.most_pixels = LARGEST_PICTURE_PIXELS;
    /* Framebuffer 0, because its colours are in a screen's order and a texture's are not. */
    compositor_init(&run->compositor, &run->gpu, 0, (struct size){SIDE, SIDE}, 0);
    run->compositor.pending =
        layer_create(&run->gpu, run->playback, setting->screen, FULL_SCALES, 0);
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
    atomic_store(&run->sheet->pass, pass);
    atomic_store(&run->sheet->stage, stage);
}

/* The processor's time leaves out waits for the GPU, and for other programs. */
static void note_pause(struct run *run, double began_at)
{
    double took = clock_seconds(CLOCK_THREAD_CPUTIME_ID) - began_at;
    if (atomic_load(&run->sheet->stage) == TRIAL_DRAWING && took > run->pause) {
        run->pause = took;
        run->pause_pass = atomic_load(&run->sheet->pass);
    }
}

/* Takes the steps that a screen would, one at a time. `plan` is NULL the first time. */
static bool load(struct run *run, const struct build_plan *plan)
{
    struct layer *layer = run->compositor.pending;
    int count = run->playback->scene->pass_count;
    enum progress progress = PROGRESS_MORE;
    run->pause = 0;
    while (progress == PROGRESS_MORE) {
        if (layer->passes_built < count)
            enter(run, TRIAL_COMPILING, layer->passes_built);
        else
            enter(run, TRIAL_DRAWING,
                  layer->passes_tried < count ? layer->passes_tried : layer->passes_drawn);
        double began_at = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
        progress = layer_prepare(layer, plan, (struct allowance){-INFINITY, 1}, &run->sheet->error);
        if (progress == PROGRESS_DONE)
            compositor_make_ready(&run->compositor);
        note_pause(run, began_at);
    }
    glFinish();
    return progress == PROGRESS_DONE;
}

static struct build_plan *plan_of(const struct layer *layer)
{
    struct build_plan *plan = build_plan_create();
    plan->pass_count = layer->playback->scene->pass_count;
    for (int i = 0; i < plan->pass_count; i++)
        plan->passes[i].text = program_text_copy(&layer->passes[i].program->text);
    return plan;
}

static bool time_passes(struct run *run, struct build_plan *plan)
{
    struct layer *layer = run->compositor.pending;
    enter(run, TRIAL_TIMING, 0);
    while (!atomic_load(&run->sheet->may_time))
        usleep(POLL_MICROSECONDS);
    for (int i = 0; i < plan->pass_count; i++) {
        struct pass *pass = &layer->passes[i];
        enter(run, TRIAL_TIMING, i);
        if (!pass_is_slow(pass) &&
            !trial_time(pass, pass == layer_screen_pass(layer), &plan->passes[i].seconds_per_pixel,
                        &run->sheet->error))
            return false;
    }
    enter(run, TRIAL_DRAWING, plan->pass_count - 1);
    return true;
}

/* A driver that has a cache makes the same machine code far sooner the second time, which is what
 * the daemon will meet. After an upgrade of Mesa the daemon has a cache of its own. */
static bool measure_again(struct run *run, struct build_plan *plan)
{
    const char *wanted = run->sheet->setting.driver_version;
    if (strncmp((const char *)glGetString(GL_VERSION), wanted, strlen(wanted)) != 0)
        return true;
    close_gpu(run);
    if (!open_gpu(run))
        return false;
    struct link_job *job = link_job_start(&run->egl, &run->gpu.programs, plan);
    link_job_collect(job);
    bool ok = load(run, plan);
    link_job_abandon(job);
    link_job_destroy(job);
    return ok;
}

static bool check_pause(struct run *run, struct build_plan *plan)
{
    double limit = run->sheet->longest_pause;
    if (run->pause > limit && !measure_again(run, plan))
        return false;
    return run->pause <= limit ||
           fail(&run->sheet->error,
                "%s: too large for this GPU's driver: making its machine code would stop the "
                "picture for %.2g s, and the limit is %g s; shorten it, or split it into passes",
                run->playback->scene->passes[run->pause_pass].fragment.path, run->pause, limit);
}

static bool write_plan(struct run *run, struct build_plan *plan)
{
    struct buffer bytes = {0};
    build_plan_pack(&(struct packer){.out = &bytes}, plan);
    off_t end = (off_t)(sizeof *run->sheet + run->sheet->scene_bytes);
    bool ok = pwrite(STDIN_FILENO, bytes.data, bytes.length, end) == (ssize_t)bytes.length;
    buffer_finish(&bytes);
    return ok || fail(&run->sheet->error, "%s: there is no memory left for its trial; try again",
                      run->playback->scene->path);
}

static enum trial_stage try_scene(struct run *run)
{
    if (!open_gpu(run))
        return TRIAL_IMPOSSIBLE;
    run->sheet->memory_at_start = child_memory(getpid());
    if (!load(run, NULL))
        return TRIAL_FAILED;
    struct build_plan *plan = plan_of(run->compositor.pending);
    bool ok = time_passes(run, plan) && check_pause(run, plan) && write_plan(run, plan);
    build_plan_unref(plan);
    if (ok)
        close_gpu(run);
    return ok ? TRIAL_PASSED : TRIAL_FAILED;
}

void trial_child_run(void)
{
    off_t size = lseek(STDIN_FILENO, 0, SEEK_END);
    struct trial_sheet *sheet =
        size > (off_t)sizeof *sheet
            ? mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_SHARED, STDIN_FILENO, 0)
            : MAP_FAILED;
    if (sheet == MAP_FAILED) {
        log_error(TRIAL_ARGUMENT " is for the daemon's own use; try 'moonpane check'");
        _exit(EXIT_USAGE);
    }
    child_confine(sheet->daemon, "moonpane-trial");
    struct run run = {.sheet = sheet, .playback = read_playback(sheet)};
    atomic_store(&sheet->stage, try_scene(&run));
    _exit(EXIT_SUCCESS);
}
