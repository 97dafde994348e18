#include "cli/daemon_command.h"

#include "scene/folders.h"

bool daemon_command_set_config(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->config_path = value;
    return true;
}

bool daemon_command_set_socket(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->socket_path = value;
    return true;
}

bool daemon_command_set_state_folder(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->state_folder = value;
    return *value || fail(error, "name a folder to keep the state in");
}

bool daemon_command_add_scene_folder(void *options, const char *value, struct error *error)
{
    return folders_add_given(&((struct daemon_options *)options)->scene_folders, value, error);
}

bool daemon_command_set_scene(void *options, const char *value, struct error *error)
{
    ((struct daemon_options *)options)->scene = value;
    return true;
}

int daemon_command_run(const struct usage *usage, const char *advice,
                       struct daemon_options *settings, int argc, char **argv)
{
    struct strings operands = {0};
    struct error error;
    int status = options_parse(usage, argc, argv, settings, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(usage, "unexpected '%s'; %s", operands.items[0], advice);
    if (status == OPTIONS_GO_ON)
        status = exit_status(daemon_run(settings, &error), &error);
    strings_finish(&operands);
    strings_finish(&settings->scene_folders);
    return status;
}
