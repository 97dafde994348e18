#include "daemon/config_file.h"

#include "base/log.h"
#include "config/reader.h"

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

char *config_file_read(const char *path, struct error *error)
{
    struct strings problems = {0};
    char *text = config_read_text(path, &problems);
    if (!text)
        error_set(error, "%s", problems.items[0]);
    strings_finish(&problems);
    return text;
}

enum config_verdict config_file_load(struct config *config, const char *text, const char *path,
                                     const struct catalogue *catalogue, struct overrides *overrides,
                                     struct error *problems)
{
    struct strings found = {0};
    enum config_verdict verdict = CONFIG_GOOD;
    *problems->text = '\0';
    config_build(config, text, path, catalogue, NULL, overrides, &found);
    if (found.count) {
        join_problems(&found, problems);
        verdict = found.count > config->minor_problems ? CONFIG_MISTAKEN : CONFIG_USABLE;
    }
    for (int i = 0; i < config->remarks.count; i++)
        log_warning("%s", config->remarks.items[i]);
    strings_finish(&found);
    return verdict;
}
