#include "base/options.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"

/* getopt_long is no use here: it takes the -0.5 of `set drift -0.5` for an option, and accepts
 * abbreviations that a later option would break. */

int usage_error(const struct usage *usage, const char *format, ...)
{
    struct error cause;
    va_list args;
    va_start(args, format);
    vsnprintf(cause.text, sizeof cause.text, format, args);
    va_end(args);
    log_error("%s" LINE_BREAK "Try '%s --help'.", cause.text, usage->command);
    return EXIT_USAGE;
}

int exit_status(bool ok, const struct error *error)
{
    if (!ok)
        log_error("%s", error->text);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void print_option(const struct option_spec *option)
{
    char letter[] = {'-', option->letter, ',', '\0'};
    const char *argument = option->argument ? option->argument : "";
    AUTO_FREE char *form = *argument == '[' ? xasprintf("--%s[=%s", option->name, argument + 1)
                                            : xasprintf("--%s %s", option->name, argument);
    printf("  %3s %-20s %s\n", option->letter ? letter : "", form, option->help);
}

static void print_help(const struct usage *usage)
{
    printf("Usage: %s [OPTION]...%s%s\n%s\n\nOptions:\n", usage->command,
           *usage->operands ? " " : "", usage->operands, usage->summary);
    for (int i = 0; i < usage->option_count; i++)
        print_option(&usage->options[i]);
    print_option(&(struct option_spec){"help", 'h', .help = "show this help"});
    print_option(&(struct option_spec){"version", .help = "show the version"});
    if (usage->print_more)
        usage->print_more();
}

static bool is_option(const char *argument)
{
    return argument[0] == '-' && (argument[1] == '-' || isalpha((unsigned char)argument[1]));
}

/* Where no option has a letter, what follows an operand may be a name such as -dark. */
static bool is_dashed_operand(const struct usage *usage, const char *argument,
                              const struct strings *operands)
{
    for (int i = 0; i < usage->option_count; i++)
        if (usage->options[i].letter)
            return false;
    return operands->count && argument[1] != '-' && strcmp(argument, "-h") != 0;
}

/* Finds the option that an argument names, and any value that is joined to it. */
static const struct option_spec *find_option(const struct usage *usage, const char *argument,
                                             const char **value, struct error *error)
{
    if (argument[1] != '-') {
        *value = argument[2] ? argument + 2 : NULL;
        for (int i = 0; i < usage->option_count; i++)
            if (usage->options[i].letter == argument[1])
                return &usage->options[i];
        error_set(error, "unknown option '%s'", argument);
        return NULL;
    }
    const char *equals = strchrnul(argument, '=');
    *value = *equals ? equals + 1 : NULL;
    AUTO_FREE char *name = xasprintf("%.*s", (int)(equals - argument - 2), argument + 2);
    int index = names_find(NAMES(usage->options, usage->option_count), name, "option", error);
    return index < 0 ? NULL : &usage->options[index];
}

int options_parse(const struct usage *usage, int argc, char **argv, void *settings,
                  struct strings *operands)
{
    bool options_ended = false;
    for (int i = 1; i < argc; i++) {
        if (options_ended || !is_option(argv[i]) || is_dashed_operand(usage, argv[i], operands)) {
            strings_add(operands, argv[i]);
            continue;
        }
        if (!strcmp(argv[i], "--")) {
            options_ended = true;
            continue;
        }
        if (!strcmp(argv[i], "--help") || !strcmp(argv[i], "-h")) {
            print_help(usage);
            return EXIT_SUCCESS;
        }
        if (!strcmp(argv[i], "--version")) {
            printf("%.*s %s\n", (int)strcspn(usage->command, " "), usage->command, VERSION);
            return EXIT_SUCCESS;
        }

        struct error error;
        const char *value;
        const struct option_spec *option = find_option(usage, argv[i], &value, &error);
        if (!option)
            return usage_error(usage, "%s", error.text);
        if (value && !option->argument)
            return usage_error(usage, "--%s takes no value", option->name);
        if (!value && option->argument && *option->argument != '[') {
            if (++i == argc)
                return usage_error(usage, "--%s needs %s", option->name, option->argument);
            value = argv[i];
        }
        if (!option->apply(settings, value, &error))
            return usage_error(usage, "--%s: %s", option->name, error.text);
    }
    return OPTIONS_GO_ON;
}
