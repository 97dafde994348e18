#include <stdio.h>

#include "base/log.h"
#include "base/names.h"
#include "cli/cli.h"
#include "display/egl.h"

static const struct {
    const char *name, *summary;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"run", "the daemon; the default", cli_run},
    {"check", "find mistakes in the configuration and in scenes", cli_check},
    {"render", "draw a scene into a PNG or a Y4M film", cli_render},
    {"sky", "where the sun and the moon are, and what comes next", cli_sky},
    {"bench", "time scenes on this machine's GPU", cli_bench},
    {"doctor", "what this machine has, what is wrong, and the fix", cli_doctor},
};

void cli_print_commands(void)
{
    printf("\nCommands (each has its own --help):\n");
    for (int i = 0; i < COUNT(commands); i++)
        printf("  moonpane %-8s %s\n", commands[i].name, commands[i].summary);
    printf("\nControl a running daemon with moonpanectl.\n");
}

static int run_command(int argc, char **argv)
{
    if (argc < 2 || argv[1][0] == '-')
        return cli_run(argc, argv);
    struct error error;
    int index = names_find(TABLE(commands), argv[1], "command", &error);
    if (index < 0) {
        log_error("%s\nTry 'moonpane --help'.", error.text);
        return EXIT_USAGE;
    }
    return commands[index].run(argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    int status = run_command(argc, argv);
    egl_shut_down();
    return status;
}
