#include "kms/terminal.h"

#include <linux/kd.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "system/timer.h"

#define RELEASE_SIGNAL SIGUSR1
#define ACQUIRE_SIGNAL SIGUSR2

enum { TTY = STDIN_FILENO };

static int in_front(void)
{
    struct vt_stat state = {0};
    ioctl(TTY, VT_GETSTATE, &state);
    return state.v_active;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *data)
{
    struct terminal *terminal = data;
    bool leaving = signal->ssi_signo == RELEASE_SIGNAL;
    if (signal->ssi_code != SI_KERNEL)
        return 0;
    if (!leaving) {
        ioctl(TTY, VT_RELDISP, VT_ACKACQ);
        /* Only now: the switch in text mode has wiped the login from the console's own buffer,
         * which is what shows if we crash. */
        ioctl(TTY, KDSETMODE, KD_GRAPHICS);
    }
    if (terminal->away != leaving) {
        terminal->away = leaving;
        terminal->switched(terminal->context);
    }
    if (leaving) {
        ioctl(TTY, KDSETMODE, KD_TEXT);
        ioctl(TTY, VT_RELDISP, 1);
    }
    return 0;
}

/* Keys then show nothing, and Ctrl+C is no signal. */
static void ignore_keys(void)
{
    static const char blank_without_cursor[] = "\033[2J\033[?25l";
    struct termios settings;
    if (tcgetattr(TTY, &settings) == 0) {
        cfmakeraw(&settings);
        tcsetattr(TTY, TCSAFLUSH, &settings);
    }
    ssize_t written = write(TTY, blank_without_cursor, sizeof blank_without_cursor - 1);
    (void)written; /* at worst a cursor shows between two runs */
}

bool terminal_init(struct terminal *terminal, sd_event *loop, void (*switched)(void *context),
                   void *context, struct error *error)
{
    static const int signals[] = {RELEASE_SIGNAL, ACQUIRE_SIGNAL};
    *terminal = (struct terminal){.previous = 1, .switched = switched, .context = context};
    struct stat node;
    if (fstat(TTY, &node) < 0 || !S_ISCHR(node.st_mode) || major(node.st_rdev) != TTY_MAJOR ||
        !in_front())
        return fail(error, "--console needs a virtual terminal as standard input, as the service "
                           "has; leave the option out");
    for (int i = 0; i < COUNT(signals); i++)
        if (signal_listen(loop, &terminal->signals[i], signals[i], on_signal, terminal) < 0)
            return fail(error, "cannot listen for switches of the terminal");
    terminal->number = (int)minor(node.st_rdev);
    ignore_keys();
    return true;
}

void terminal_take(struct terminal *terminal)
{
    if (!terminal->number || terminal->taken)
        return;
    terminal->taken = true;
    struct vt_mode asking = {
        .mode = VT_PROCESS, .relsig = RELEASE_SIGNAL, .acqsig = ACQUIRE_SIGNAL};
    ioctl(TTY, VT_SETMODE, &asking);
    if (in_front() == terminal->number) {
        ioctl(TTY, KDSETMODE, KD_GRAPHICS);
    } else {
        terminal->previous = in_front();
        ioctl(TTY, VT_ACTIVATE, terminal->number);
    }
}

void terminal_finish(struct terminal *terminal)
{
    for (int i = 0; i < COUNT(terminal->signals); i++)
        sd_event_source_disable_unref(terminal->signals[i]);
    if (terminal->number) {
        ioctl(TTY, KDSETMODE, KD_TEXT);
        ioctl(TTY, VT_SETMODE, &(struct vt_mode){.mode = VT_AUTO});
        if (in_front() == terminal->number)
            ioctl(TTY, VT_ACTIVATE, terminal->previous);
    }
    *terminal = (struct terminal){0};
}
