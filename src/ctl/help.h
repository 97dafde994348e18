/* The commands as moonpanectl offers them: those of the socket, and `help`, which it answers
 * itself. */
#pragma once

#include "control/protocol.h"

enum { COMMAND_HELP = COMMAND_COUNT };

/* Returns a command_id or COMMAND_HELP; or -1, with the nearest name in the error. */
int help_find_command(const char *name, struct error *error);

void help_print_commands(void); /* the end of --help */
void help_describe_command(int id);
