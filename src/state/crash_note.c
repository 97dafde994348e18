#include "state/crash_note.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/util.h"

static const int fatal_signals[] = {SIGABRT, SIGSEGV, SIGBUS, SIGILL, SIGFPE};

static struct sigaction earlier_actions[COUNT(fatal_signals)];
static char file_path[PATH_MAX];
/* A driver's thread may crash at any moment, so the line in force is never the one being filled. */
static char lines[2][CRASH_NOTE_SIZE];
static _Atomic(const char *) line_in_force;
static atomic_bool muted;
static atomic_flag is_dying = ATOMIC_FLAG_INIT;

/* From here to on_fatal_signal, every call must be async-signal-safe. */
static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

static void append(const char *line)
{
    char copy[CRASH_NOTE_SIZE];
    memcpy(copy, line, sizeof copy);
    make_folders(file_path);
    int fd = open(file_path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (fd < 0)
        return;
    if (write(fd, copy, strlen(copy)) > 0)
        fsync(fd);
    close(fd);
}

static void on_fatal_signal(int number)
{
    while (atomic_flag_test_and_set(&is_dying))
        pause(); /* another thread is writing, and then ends the process */
    const char *line = atomic_load(&line_in_force);
    if (line && !atomic_load(&muted))
        append(line);
    for (int i = 0; i < COUNT(fatal_signals); i++)
        sigaction(fatal_signals[i], &earlier_actions[i], NULL);
    raise(number);
}

/* A shader compiler that recurses too deep leaves no stack to handle the fault on. */
static void provide_spare_stack(void)
{
    static char spare[64 << 10];
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);
}

void crash_note_arm(const char *path)
{
    if (snprintf(file_path, sizeof file_path, "%s", path) >= (int)sizeof file_path)
        return;
    provide_spare_stack();
    struct sigaction action = {.sa_handler = on_fatal_signal, .sa_flags = SA_ONSTACK};
    sigfillset(&action.sa_mask);
    for (int i = 0; i < COUNT(fatal_signals); i++)
        sigaction(fatal_signals[i], &action, &earlier_actions[i]);
}

void crash_note_set(const char *line)
{
    static int turn;
    if (line) {
        turn = !turn;
        snprintf(lines[turn], CRASH_NOTE_SIZE, "%s", line);
    }
    atomic_store(&line_in_force, line ? lines[turn] : NULL);
}

void crash_note_mute(bool is_muted)
{
    atomic_store(&muted, is_muted);
}
