/* moonpane-window: the daemon, in a window on a desktop. */
#include "base/parse.h"
#include "cli/daemon_command.h"
#include "cli/program.h"
#include "window/window.h"

struct command_line {
    struct daemon_options daemon; /* first, for DAEMON_OPTIONS */
    struct window_options window;
};

static bool set_size(void *options, const char *value, struct error *error)
{
    return parse_size(value, &((struct command_line *)options)->window.size, error);
}

static bool set_full_screen(void *options, const char *value, struct error *error)
{
    ((struct command_line *)options)->window.is_full_screen = true;
    return true;
}

static void print_keys(void)
{
    printf("\nKeys:\n"
           "  Right or N, Left or P    the next scene, and the previous one\n"
           "  Space                    pause, or resume\n"
           "  Up, Down                 the sky an hour later, and an hour earlier\n"
           "  Page Up, Page Down       a day later, and a day earlier\n"
           "  Home or T                back to the real time\n"
           "  F or F11                 full screen, which Esc leaves\n"
           "  Q                        quit\n"
           "\nmoonpanectl controls it too. It keeps no choices unless it has a --state-dir.\n");
}

static const struct option_spec options[] = {
    DAEMON_OPTIONS,
    {"size", 0, "WxH", "the window's size at the start (1280x720)", set_size},
    {"fullscreen", 0, NULL, "start in full screen", set_full_screen},
};

static const struct usage usage = {
    "moonpane-window", "",        "Preview moonpane in a window, on Wayland or X.", options,
    COUNT(options),    print_keys};

static int run(int argc, char **argv)
{
    struct command_line settings = {0};
    struct front_end front_end = {
        window_open, &settings.window,
        "keys: Left and Right change the scene, Up and Down the hour, Home returns to now,\n"
        "  Space pauses, F fills the screen and Q quits. From another terminal, try:"};
    settings.daemon.front_end = &front_end;
    return daemon_command_run(&usage, "a scene goes after --scene, and commands are for moonpane",
                              &settings.daemon, argc, argv);
}

int main(int argc, char **argv)
{
    return program_run(argc, argv, run);
}
