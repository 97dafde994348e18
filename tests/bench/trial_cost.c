/* trial_cost VARIANT SCENE: gives a user's scene the daemon's trial, on one of the Pi's drivers
 * (tests/rigs/videocore --count). It prints a line of JSON for each variant. That of the one with
 * this label has the "instructions" that the trial's process ran, or the "error". */
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "../rigs/instruction_counter.h"
#include "trial/child.h"
#include "trial/process.h"
#include "variants.h"

static const char *label;
static uint64_t *counted; /* shared with the child */
static int input;
static uint64_t at_fork;

int __wrap_posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *actions, int from, int to);
int __wrap_posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                       const posix_spawnattr_t *attributes, char *const *arguments,
                       char *const *environment);
bool __real_egl_shut_down(void);
bool __wrap_egl_shut_down(void);

int __wrap_posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *actions, int from, int to)
{
    if (to == STDIN_FILENO)
        input = from;
    return 0;
}

/* The emulator cannot start an arm64 program, but it can fork. */
int __wrap_posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                       const posix_spawnattr_t *attributes, char *const *arguments,
                       char *const *environment)
{
    *pid = fork();
    if (*pid == 0) {
        at_fork = instructions_counted();
        dup2(input, STDIN_FILENO);
        trial_child_run();
    }
    return *pid < 0 ? EXIT_FAILURE : 0;
}

/* It is the last thing that a trial does before it says that the scene has passed. */
bool __wrap_egl_shut_down(void)
{
    bool result = __real_egl_shut_down();
    *counted = instructions_counted() - at_fork;
    return result;
}

static bool describe_screen(struct trial_screen *screen, struct error *error)
{
    struct offscreen offscreen;
    bool ok = offscreen_open(&offscreen, METERED_SCREEN, 0, error);
    if (ok)
        *screen = trial_screen_of(&offscreen.gpu, METERED_SCREEN, &offscreen.show.conditions);
    offscreen_close(&offscreen);
    egl_shut_down();
    return ok;
}

static bool try_variant(struct scene *scene, const struct value *values, cJSON *result,
                        struct error *error)
{
    if (strcmp(cJSON_GetStringValue(cJSON_GetObjectItem(result, "variant")), label) != 0)
        return true;
    struct trial_screen screen;
    if (!describe_screen(&screen, error))
        return false;
    struct playback *playback = playback_create(scene, values, 0);
    struct build_plan *plan = NULL;
    bool has_passed = trial_run(playback, &screen, &plan, error) == RESULT_PASSED;
    if (has_passed)
        cJSON_AddNumberToObject(result, "instructions", (double)*counted);
    build_plan_unref(plan);
    playback_unref(playback);
    return has_passed;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: trial_cost VARIANT SCENE\n", stderr);
        return EXIT_USAGE;
    }
    label = argv[1];
    trial_block_sigchld();
    counted =
        mmap(NULL, sizeof *counted, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return variants_visit(1, argv + 2, try_variant) ? EXIT_SUCCESS : EXIT_FAILURE;
}
