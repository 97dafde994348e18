#include "daemon/config_file.h"

#include "base/log.h"

static void join_problems(const struct strings *problems, struct error *joined)
{
    enum { SHOWN = 8 };
    error_set(joined, "these parts of the configuration are skipped, and the rest is in use:");
    for (int i = 0; i < MIN(problems->count, SHOWN); i++)
        error_append(joined, LINE_BREAK "%s", problems->items[i]);
    if (problems->count > SHOWN)
        error_append(joined, LINE_BREAK "and %d more, which 'moonpane check' lists",
                     problems->count - SHOWN);
}

enum config_verdict config_file_load(struct config *config, const char *path,
                                     const struct catalogue *catalogue, struct error *problems)
{
    struct strings found = {0};
    enum config_verdict verdict = CONFIG_GOOD;
    if (!config_load(config, path, catalogue, &found)) {
        error_set(problems, "%s", found.items[0]);
        verdict = CONFIG_UNREADABLE;
    } else if (found.count) {
        join_problems(&found, problems);
        verdict = found.count > config->minor_problems ? CONFIG_MISTAKEN : CONFIG_USABLE;
    }
    for (int i = 0; i < config->remarks.count; i++)
        log_warning("%s", config->remarks.items[i]);
    strings_finish(&found);
    return verdict;
}
