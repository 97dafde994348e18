#include "trial/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "scene/memory_limit.h"
#include "scene/packing.h"
#include "system/procfs.h"

/* A Pi 0 to 3 compiles a second time after the trial, and moonpanectl waits for a minute. */
static const double TRIAL_SECONDS = 20;
static const time_t PROLONGED_SECONDS = 2; /* of processor time */
static const double MEMORY_SHARE = 0.5;    /* of what is available */

#ifdef __SANITIZE_ADDRESS__
enum { OVERHEAD = 4 }; /* it pads every block, and holds on to freed ones */
#else
enum { OVERHEAD = 1 };
#endif

enum { EXIT_NOT_EXECUTED = 127, POLL_MICROSECONDS = 2000 };

static double limit_from(const char *variable, double usual)
{
    const char *text = getenv(variable);
    double seconds = text ? strtod(text, NULL) : 0;
    return seconds > 0 ? seconds : usual;
}

/* The limit is on real time, even where a test speeds up CLOCK_MONOTONIC. */
static double clock_for_limit(void)
{
    return clock_seconds(CLOCK_MONOTONIC_RAW);
}

void trial_block_sigchld(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    signal(SIGCHLD, SIG_DFL); /* if we were started with it ignored, no status would be kept */
    sigprocmask(SIG_BLOCK, &set, NULL);
}

double trial_memory_of(pid_t pid)
{
    AUTO_FREE char *path = xasprintf("/proc/%d/status", (int)pid);
    return fmax(0, procfs_real_bytes(path, "RssAnon")) + fmax(0, procfs_real_bytes(path, "VmSwap"));
}

struct trial_screen trial_screen_of(const struct gpu *gpu, struct size size,
                                    const struct conditions *conditions)
{
    struct trial_screen screen = {.size = size, .conditions = *conditions};
    snprintf(screen.renderer, sizeof screen.renderer, "%s", gpu->renderer);
    return screen;
}

/* Returns 0 or an errno. */
static int write_shared(struct trial_process *trial, const struct playback *playback,
                        const struct trial_screen *screen)
{
    struct trial_shared shared = {.daemon = getpid(), .screen = *screen, .time = playback->time};
    memcpy(shared.values, playback->values, sizeof shared.values);
    struct buffer bytes = {0};
    buffer_add(&bytes, &shared, sizeof shared);
    scene_pack(&(struct packer){.out = &bytes}, playback->scene);
    size_t length = bytes.length;
    errno = ENOMEM; /* for a write that is cut short */
    trial->file = memfd_create("moonpane-trial", MFD_CLOEXEC);
    bool ok = trial->file >= 0 && write(trial->file, bytes.data, length) == (ssize_t)length;
    void *mapped =
        ok ? mmap(NULL, sizeof shared, PROT_READ | PROT_WRITE, MAP_SHARED, trial->file, 0)
           : MAP_FAILED;
    int failure = mapped == MAP_FAILED ? errno : 0;
    buffer_finish(&bytes);
    if (!failure) {
        trial->shared = mapped;
        trial->shared->scene_bytes = length - sizeof shared;
    }
    return failure;
}

/* Runs the program that is running now, even if an upgrade has replaced its file. The child gets
 * `input` as its standard input, and no other descriptor of ours. Returns 0 or an errno. */
static int spawn(pid_t *pid, int input)
{
    char *arguments[] = {program_invocation_name, TRIAL_ARGUMENT, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    int failure = posix_spawn(pid, "/proc/self/exe", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* `context` is NULL if the trial has been finished already. The loop reaps the child after this. */
static int on_child_exit(sd_event_source *source, const siginfo_t *info, void *context)
{
    struct trial_process *trial = context;
    if (trial) {
        trial->source = NULL;
        trial->exit = *info;
    }
    sd_event_source_set_floating(source, false); /* which frees it */
    return 0;
}

/* The loop owns the source, because a killed process takes a while to end if it has much memory or
 * is waiting for the GPU. Freeing the loop waits for any such process. Returns 0 or an errno. */
static int watch_child(struct trial_process *trial, sd_event *loop)
{
    int result =
        sd_event_add_child(loop, &trial->source, trial->pid, WEXITED, on_child_exit, trial);
    if (result < 0) {
        kill(trial->pid, SIGKILL);
        waitpid(trial->pid, NULL, 0);
        return -result;
    }
    sd_event_source_set_child_process_own(trial->source, true);
    sd_event_source_set_floating(trial->source, true);
    sd_event_source_unref(trial->source);
    return 0;
}

static enum trial_result explain_start(const struct playback *playback, int failure,
                                       struct error *error)
{
    if (failure == ENOMEM || failure == EAGAIN || failure == EMFILE || failure == ENFILE) {
        error_set(error, "%s: cannot start its trial: %s; try again", playback->scene->path,
                  strerror(failure));
        return RESULT_REFUSED;
    }
    error_set(error, "%s", strerror(failure));
    return RESULT_UNAVAILABLE;
}

enum trial_result trial_process_start(struct trial_process *trial, sd_event *loop,
                                      struct playback *playback, const struct trial_screen *screen,
                                      struct error *error)
{
    *trial = (struct trial_process){
        .playback = playback_ref(playback),
        .began_at = clock_for_limit(),
        .time_limit = limit_from("MOONPANE_TRIAL_SECONDS", TRIAL_SECONDS),
        .memory_limit = fmin(OVERHEAD * memory_limit((struct memory_setting){0}),
                             MEMORY_SHARE * procfs_bytes("/proc/meminfo", "MemAvailable"))};
    int failure = write_shared(trial, playback, screen);
    if (!failure)
        failure = spawn(&trial->pid, trial->file);
    if (!failure)
        failure = watch_child(trial, loop);
    return failure ? explain_start(playback, failure, error) : RESULT_PENDING;
}

static const char *current_shader(const struct trial_process *trial)
{
    return trial->playback->scene->passes[atomic_load(&trial->shared->pass)].fragment.path;
}

static bool is_within_time_limit(const struct trial_process *trial, enum trial_stage stage,
                                 struct error *error)
{
    if (clock_for_limit() - trial->began_at < trial->time_limit)
        return true;
    if (stage == TRIAL_STARTING)
        return fail(error,
                    "%s: its trial had not begun after %g s; try again when the machine is "
                    "less busy",
                    trial->playback->scene->path, trial->time_limit);
    if (stage == TRIAL_COMPILING)
        return fail(error,
                    "%s: it took longer than the limit of %g s to compile; shorten it, or "
                    "use fewer nested macros and calls",
                    current_shader(trial), trial->time_limit);
    return fail(error,
                "%s: it took longer than the limit of %g s to compile and draw a few "
                "pixels; shorten it, and make sure that its loops end",
                current_shader(trial), trial->time_limit);
}

static bool is_within_memory_limit(const struct trial_process *trial, enum trial_stage stage,
                                   struct error *error)
{
    return stage == TRIAL_STARTING ||
           trial_memory_of(trial->pid) - trial->shared->memory_at_start < trial->memory_limit ||
           fail(error,
                "%s: compiling it takes more than the %.0f MB of memory that can be spared; "
                "shorten it, or use fewer nested macros and calls",
                current_shader(trial), trial->memory_limit / MEGABYTE);
}

static enum trial_result read_plan(const struct trial_process *trial, struct build_plan **plan)
{
    off_t start = (off_t)(sizeof *trial->shared + trial->shared->scene_bytes);
    size_t length = (size_t)(lseek(trial->file, 0, SEEK_END) - start);
    AUTO_FREE char *bytes = xcalloc(length, 1);
    ssize_t got = pread(trial->file, bytes, length, start);
    *plan = build_plan_create();
    build_plan_pack(&(struct packer){.in = bytes, .left = (size_t)MAX(got, 0)}, *plan);
    return RESULT_PASSED;
}

static enum trial_result explain_exit(const struct trial_process *trial, struct error *error)
{
    bool is_signalled = trial->exit.si_code != CLD_EXITED;
    int status = trial->exit.si_status;
    if (!is_signalled && status == EXIT_NOT_EXECUTED) {
        error_set(error, "the program cannot be started a second time");
        return RESULT_UNAVAILABLE;
    }
    if (is_signalled && status == SIGKILL)
        error_set(error, "%s: its trial was killed, probably for lack of memory; shorten it",
                  current_shader(trial));
    else
        error_set(error, "%s: the GPU's driver crashed on it (%s); simplify it, or upgrade Mesa",
                  current_shader(trial), is_signalled ? strsignal(status) : "it exited");
    return RESULT_REFUSED;
}

enum trial_result trial_process_poll(struct trial_process *trial, struct build_plan **plan,
                                     struct error *error)
{
    enum trial_stage stage = atomic_load(&trial->shared->stage);
    if (stage == TRIAL_PASSED)
        return read_plan(trial, plan);
    if (stage > TRIAL_PASSED) {
        *error = trial->shared->error;
        return stage == TRIAL_FAILED ? RESULT_REFUSED : RESULT_UNAVAILABLE;
    }
    if (!trial->source)
        return explain_exit(trial, error);
    atomic_store(&trial->shared->may_time, stage == TRIAL_TIMING);
    return is_within_time_limit(trial, stage, error) && is_within_memory_limit(trial, stage, error)
               ? RESULT_PENDING
               : RESULT_REFUSED;
}

bool trial_process_is_prolonged(const struct trial_process *trial)
{
    clockid_t clock;
    struct timespec used;
    return trial->source && clock_getcpuclockid(trial->pid, &clock) == 0 &&
           clock_gettime(clock, &used) == 0 && used.tv_sec >= PROLONGED_SECONDS;
}

bool trial_process_is_timing(const struct trial_process *trial)
{
    return atomic_load(&trial->shared->stage) == TRIAL_TIMING;
}

void trial_process_finish(struct trial_process *trial)
{
    if (trial->source) {
        sd_event_source_set_userdata(trial->source, NULL);
        kill(trial->pid, SIGKILL);
    }
    if (trial->shared)
        munmap(trial->shared, sizeof *trial->shared);
    if (trial->file >= 0)
        close(trial->file);
    playback_unref(trial->playback);
    *trial = (struct trial_process){0};
}

enum trial_result trial_run(struct playback *playback, const struct trial_screen *screen,
                            struct build_plan **plan, struct error *error)
{
    sd_event *loop;
    int failure = -sd_event_new(&loop);
    if (failure > 0)
        return explain_start(playback, failure, error);
    struct trial_process trial;
    enum trial_result result = trial_process_start(&trial, loop, playback, screen, error);
    while (result == RESULT_PENDING) {
        sd_event_run(loop, POLL_MICROSECONDS);
        result = trial_process_poll(&trial, plan, error);
    }
    trial_process_finish(&trial);
    sd_event_unref(loop);
    return result;
}
