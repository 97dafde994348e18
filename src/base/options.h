/* Command-line options: one table gives both the parsing and the help. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "base/names.h"

struct option_spec {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* NULL for a flag; in [brackets] if it is optional */
    const char *help;
    bool (*apply)(void *settings, const char *value, struct error *error);
};

struct usage {
    const char *command; /* "moonpane render" */
    const char *operands, *summary;
    const struct option_spec *options;
    int option_count;
    void (*print_more)(void); /* the end of --help, or NULL */
};

enum { OPTIONS_GO_ON = -1 };

/* Applies the options and collects the other arguments, negative numbers among them. Returns
 * OPTIONS_GO_ON, or the exit status after --help, --version or a mistake. */
int options_parse(const struct usage *usage, int argc, char **argv, void *settings,
                  struct strings *operands);

/* Reports bad usage and returns the exit status for it. */
int usage_error(const struct usage *usage, const char *format, ...) PRINTF(2, 3);
/* Reports the error unless `ok`, and returns the exit status. */
int exit_status(bool ok, const struct error *error);
