#include "ctl/help.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum { OFFERED_COUNT = COMMAND_HELP + 1, LINE_WIDTH = 79 };

static const struct command help = {
    .name = "help",
    .arguments = "[COMMAND]",
    .help = "show this help, or explain one command",
    .description = "Explain one command, as in 'help set'. With no command, list all the options "
                   "and commands. This works even when moonpane is not running.",
};

static const struct command *offered(int id)
{
    return id == COMMAND_HELP ? &help : &commands[id];
}

int help_find_command(const char *name, struct error *error)
{
    const char *names[OFFERED_COUNT];
    int ids[OFFERED_COUNT];
    int count = 0;
    for (int i = 0; i < OFFERED_COUNT; i++) {
        if (offered(i)->help) {
            names[count] = offered(i)->name;
            ids[count++] = i;
        }
    }
    int index = names_find(NAMES(names, count), name, "command", error);
    return index < 0 ? -1 : ids[index];
}

/* Where the socket carries bytes, moonpanectl takes a file. The caller frees it. */
static char *synopsis(int id)
{
    bool takes_file = id == COMMAND_SCREENSHOT || id == COMMAND_PREVIEW || id == COMMAND_PLAY;
    const char *arguments = takes_file ? "FILE|-" : offered(id)->arguments;
    if (id == COMMAND_ADD)
        arguments = "FILE|- [NAME]";
    return xasprintf("%s%s%s", offered(id)->name, *arguments ? " " : "", arguments);
}

void help_print_commands(void)
{
    printf("\nCommands:\n");
    for (int i = 0; i < OFFERED_COUNT; i++) {
        AUTO_FREE char *form = synopsis(i);
        if (offered(i)->help)
            printf("  %-29s  %s\n", form, offered(i)->help);
    }
}

static void print_wrapped(const char *text)
{
    for (int column = 0; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column && column + 1 + length > LINE_WIDTH) {
            printf("\n");
            column = 0;
        }
        column += printf("%s%.*s", column ? " " : "", length, text);
        text += length;
    }
    printf("\n");
}

void help_describe_command(int id)
{
    AUTO_FREE char *form = synopsis(id);
    printf("Usage: moonpanectl [OPTION]... %s\n", form);
    print_wrapped(offered(id)->description);
}
