/* moonpane run: the daemon. */
#include "base/parse.h"
#include "cli/cli.h"
#include "cli/daemon_command.h"

static bool set_device(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->display.device = value;
    return true;
}

static bool set_headless(void *options, const char *value, struct error *error)
{
    struct display_options *display = &((struct daemon_options *)options)->display;
    display->headless = true;
    return !value || parse_size(value, &display->headless_size, error);
}

static bool set_or_headless(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->display.or_headless = true;
    return true;
}

static bool set_console(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->display.console = true;
    return true;
}

static const struct option_spec options[] = {
    DAEMON_OPTIONS,
    {"device", 0, "PATH", "this card, instead of all that have screens", set_device},
    {"headless", 0, "[WxH]", "draw on a virtual screen (1280x720)", set_headless},
    {"or-headless", 0, NULL, "do that only if no real screen is free", set_or_headless},
    {"console", 0, NULL, "take over the virtual terminal on stdin, as the service does",
     set_console},
};

static const struct usage usage = {
    "moonpane",
    "",
    "Show tonight's moon and drifting clouds full-screen, with no desktop.",
    options,
    COUNT(options),
    cli_print_commands};

int cli_run(int argc, char **argv)
{
    struct daemon_options settings = {.display.headless_size = {1280, 720}};
    return daemon_command_run(&usage,
                              "a command goes first, a scene after --scene, "
                              "and a size is joined as in --headless=800x480",
                              &settings, argc, argv);
}
