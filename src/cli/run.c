/* moonpane run: the daemon. */
#include "base/log.h"
#include "base/options.h"
#include "base/parse.h"
#include "base/paths.h"
#include "cli/cli.h"
#include "daemon/daemon.h"
#include "scene/folders.h"

static bool set_config(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->config_path = value;
    return true;
}

static bool set_socket(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->socket_path = value;
    return true;
}

static bool set_state_folder(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->state_folder = value;
    return *value || fail(error, "name a folder to keep the state in");
}

static bool add_scene_folder(void *options, const char *value, struct error *error)
{
    return folders_add_given(&((struct daemon_options *)options)->scene_folders, value, error);
}

static bool set_scene(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->scene = value;
    return true;
}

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
    {"config", 0, "FILE", "instead of " CONFIG_PATH, set_config},
    {"socket", 0, "PATH", "the control socket, instead of this user's own", set_socket},
    {"state-dir", 0, "DIR", "keep choices here, instead of in this user's own", set_state_folder},
    {"scene-dir", 0, "DIR", "also look for scenes here; may be repeated", add_scene_folder},
    {"scene", 0, "NAME", "stay on this scene instead of looping the playlist", set_scene},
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
    struct strings operands = {0};
    struct error error;
    int status = options_parse(&usage, argc, argv, &settings, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(&usage,
                             "unexpected '%s'; a command goes first, a scene after --scene, "
                             "and a size is joined as in --headless=800x480",
                             operands.items[0]);
    if (status == OPTIONS_GO_ON)
        status = exit_status(daemon_run(&settings, &error), &error);
    strings_finish(&operands);
    strings_finish(&settings.scene_folders);
    return status;
}
