#include "trial/process.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "scene/packing.h"
#include "system/child.h"
#include "system/procfs.h"

/* A Pi 0 to 3 compiles a second time after the trial, and moonpanectl waits for a minute. */
static const double TRIAL_SECONDS = 20;
static const double PAUSE_SECONDS = 5;
static const double PROLONGED_SECONDS = 2;
static const double MEMORY_SHARE = 0.5; /* of what is available */
static const double MEGABYTE = 1 << 20;
static const double MOST_MEMORY = 1 << 30;

enum { EXIT_NOT_EXECUTED = 127 };

static double limit_from(const char *variable, double usual)
{
    const char *text = getenv(variable);
    double seconds = text ? strtod(text, NULL) : 0;
    return seconds > 0 ? seconds : usual;
}

/* The tests speed up the monotonic clock, and the compiler is no quicker for that. */
static double clock_for_limit(void)
{
    return clock_seconds(CLOCK_MONOTONIC_RAW);
}

struct trial_setting trial_setting_for(const struct gpu *gpu, struct size screen,
                                       const struct conditions *conditions)
{
    struct trial_setting setting = {.screen = screen, .conditions = *conditions};
    snprintf(setting.renderer, sizeof setting.renderer, "%s", gpu->renderer);
    snprintf(setting.driver_version, sizeof setting.driver_version, "%s", glGetString(GL_VERSION));
    return setting;
}

/* Returns 0 or an errno. */
static int write_sheet(struct trial_process *trial, const struct playback *playback,
                       const struct trial_setting *setting)
{
    struct trial_sheet sheet = {.daemon = getpid(),
                                .setting = *setting,
                                .time = playback->time,
                                .longest_pause =
                                    limit_from("MOONPANE_PAUSE_SECONDS", PAUSE_SECONDS)};
    memcpy(sheet.values, playback->values, sizeof sheet.values);
    struct buffer bytes = {0};
    buffer_add(&bytes, &sheet, sizeof sheet);
    scene_pack(&(struct packer){.out = &bytes}, playback->scene);
    size_t length = bytes.length;
    errno = ENOMEM; /* for a write that is cut short */
    trial->file = memfd_create("moonpane-trial", MFD_CLOEXEC);
    bool ok = trial->file >= 0 && write(trial->file, bytes.data, length) == (ssize_t)length;
    void *shared = ok ? mmap(NULL, sizeof sheet, PROT_READ | PROT_WRITE, MAP_SHARED, trial->file, 0)
                      : MAP_FAILED;
    int failure = shared == MAP_FAILED ? errno : 0;
    buffer_finish(&bytes);
    if (!failure) {
        trial->sheet = shared;
        trial->sheet->scene_bytes = length - sizeof sheet;
    }
    return failure;
}

enum trial_result trial_process_start(struct trial_process *trial, struct playback *playback,
                                      const struct trial_setting *setting, struct error *error)
{
    *trial = (struct trial_process){
        .playback = playback_ref(playback),
        .began_at = clock_for_limit(),
        .time_limit = limit_from("MOONPANE_TRIAL_SECONDS", TRIAL_SECONDS),
        .memory_limit =
            fmin(MOST_MEMORY, MEMORY_SHARE * procfs_bytes("/proc/meminfo", "MemAvailable"))};
    int failure = write_sheet(trial, playback, setting);
    if (!failure)
        failure = child_start(&trial->pid, TRIAL_ARGUMENT, trial->file);
    if (!failure)
        return RESULT_AWAITED;
    trial->pid = 0;
    if (failure == ENOMEM || failure == EAGAIN || failure == EMFILE || failure == ENFILE) {
        error_set(error, "%s: cannot start its trial: %s; try again", trial->playback->scene->path,
                  strerror(failure));
        return RESULT_REFUSED;
    }
    error_set(error, "%s", strerror(failure));
    return RESULT_UNKNOWN;
}

/* The shader that it is working on. */
static const char *culprit(const struct trial_process *trial)
{
    return trial->playback->scene->passes[atomic_load(&trial->sheet->pass)].fragment.path;
}

static bool keeps_to_time(const struct trial_process *trial, enum trial_stage stage,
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
                    culprit(trial), trial->time_limit);
    return fail(error,
                "%s: it took longer than the limit of %g s to compile and draw a few "
                "pixels; shorten it, and make sure that its loops end",
                culprit(trial), trial->time_limit);
}

static bool keeps_to_memory(const struct trial_process *trial, enum trial_stage stage,
                            struct error *error)
{
    return stage == TRIAL_STARTING ||
           child_memory(trial->pid) - trial->sheet->memory_at_start < trial->memory_limit ||
           fail(error,
                "%s: compiling it takes more than the %.0f MB of memory that can be spared; "
                "shorten it, or use fewer nested macros and calls",
                culprit(trial), trial->memory_limit / MEGABYTE);
}

static enum trial_result read_plan(const struct trial_process *trial, struct build_plan **plan)
{
    off_t start = (off_t)(sizeof *trial->sheet + trial->sheet->scene_bytes);
    size_t length = (size_t)(lseek(trial->file, 0, SEEK_END) - start);
    AUTO_FREE char *bytes = xcalloc(length, 1);
    ssize_t got = pread(trial->file, bytes, length, start);
    *plan = build_plan_create();
    build_plan_pack(&(struct packer){.in = bytes, .left = (size_t)MAX(got, 0)}, *plan);
    return RESULT_PASSED;
}

static enum trial_result explain_death(const struct trial_process *trial, int status,
                                       struct error *error)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NOT_EXECUTED) {
        error_set(error, "the program cannot be started a second time");
        return RESULT_UNKNOWN;
    }
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
        error_set(error, "%s: its trial was killed, probably for lack of memory; shorten it",
                  culprit(trial));
    else
        error_set(error, "%s: the GPU's driver crashed on it (%s); simplify it, or upgrade Mesa",
                  culprit(trial), WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it exited");
    return RESULT_REFUSED;
}

enum trial_result trial_process_poll(struct trial_process *trial, struct build_plan **plan,
                                     struct error *error)
{
    int status = 0;
    if (waitpid(trial->pid, &status, WNOHANG) != 0)
        trial->pid = 0;
    enum trial_stage stage = atomic_load(&trial->sheet->stage);
    if (stage == TRIAL_PASSED)
        return read_plan(trial, plan);
    if (stage > TRIAL_PASSED) {
        *error = trial->sheet->error;
        return stage == TRIAL_FAILED ? RESULT_REFUSED : RESULT_UNKNOWN;
    }
    if (!trial->pid)
        return explain_death(trial, status, error);
    atomic_store(&trial->sheet->may_time, stage == TRIAL_TIMING);
    return keeps_to_time(trial, stage, error) && keeps_to_memory(trial, stage, error)
               ? RESULT_AWAITED
               : RESULT_REFUSED;
}

bool trial_process_is_prolonged(const struct trial_process *trial)
{
    return child_processor_time(trial->pid) > PROLONGED_SECONDS;
}

bool trial_process_is_timing(const struct trial_process *trial)
{
    return atomic_load(&trial->sheet->stage) == TRIAL_TIMING;
}

pid_t trial_process_finish(struct trial_process *trial)
{
    pid_t pid = trial->pid;
    if (pid)
        kill(pid, SIGKILL);
    if (trial->sheet)
        munmap(trial->sheet, sizeof *trial->sheet);
    if (trial->file >= 0)
        close(trial->file);
    playback_unref(trial->playback);
    *trial = (struct trial_process){0};
    return pid;
}
