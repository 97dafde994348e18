#include <stdio.h>

#include "base/log.h"
#include "base/names.h"
#include "base/options.h"
#include "cli/cli.h"
#include "cli/program.h"

static int run_help(int argc, char **argv);

static const struct {
    const char *name, *summary;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"run", "the daemon; the default", cli_run},
    {"check", "find mistakes in the configuration and in scenes", cli_check},
    {"render", "draw a scene into a PNG or a Y4M film", cli_render},
    {"sky", "where the sun, moon and planets are, and what comes next", cli_sky},
    {"bench", "time scenes on this machine's GPU", cli_bench},
    {"doctor", "what this machine has, what is wrong, and the fix", cli_doctor},
    {"uses", "for scripts: whether [weather] or [mqtt] is switched on", cli_uses},
    {"help", "show this help, or that of one command", run_help},
};

void cli_print_commands(void)
{
    printf("\nCommands ('moonpane help COMMAND' shows the options of each):\n");
    for (int i = 0; i < COUNT(commands); i++)
        printf("  moonpane %-8s %s\n", commands[i].name, commands[i].summary);
    printf("\nControl a running daemon with moonpanectl.\n");
}

static int run_named(const char *name, int argc, char **argv)
{
    struct error error;
    int index = names_find(TABLE(commands), name, "command", &error);
    if (index < 0) {
        log_error("%s" LINE_BREAK "Try 'moonpane --help'.", error.text);
        return EXIT_USAGE;
    }
    return commands[index].run(argc, argv);
}

/* Each command prints its own help, and that of `run` is the whole program's. */
static int run_help(int argc, char **argv)
{
    static const struct usage usage = {
        .command = "moonpane help",
        .operands = "[COMMAND]",
        .summary = "Show the usage and options of a command. With no command, list them all."};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, NULL, &operands);
    if (status == OPTIONS_GO_ON && operands.count > 1)
        status = usage_error(&usage, "unexpected '%s'; name one command", operands.items[1]);
    if (status == OPTIONS_GO_ON) {
        char *arguments[] = {operands.count ? operands.items[0] : "run", "--help"};
        status = run_named(arguments[0], COUNT(arguments), arguments);
    }
    strings_finish(&operands);
    return status;
}

static int run_command(int argc, char **argv)
{
    if (argc < 2 || argv[1][0] == '-')
        return cli_run(argc, argv);
    return run_named(argv[1], argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
    return program_run(argc, argv, run_command);
}
