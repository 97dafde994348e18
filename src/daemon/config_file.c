#include "daemon/config_file.h"

#include "base/log.h"

static void join_problems(const struct strings *problems, const char *verdict, struct error *joined)
{
    enum { SHOWN = 8 };
    error_set(joined, "%s:", verdict);
    for (int i = 0; i < MIN(problems->count, SHOWN); i++)
        error_append(joined, "\n%s", problems->items[i]);
    if (problems->count > SHOWN)
        error_append(joined, "\nand %d more, which 'moonpane check' lists",
                     problems->count - SHOWN);
}

static void log_remarks(const struct config *config)
{
    for (int i = 0; i < config->remarks.count; i++)
        log_warning("%s", config->remarks.items[i]);
}

bool config_file_load(struct config *config, const char *path, const struct catalogue *catalogue,
                      struct events *events, struct error *error)
{
    struct strings problems = {0};
    bool ok = config_load(config, path, catalogue, &problems) || !path ||
              fail(error, "%s", problems.items[0]);
    if (ok && problems.count) {
        struct error skipped;
        join_problems(&problems, "these parts of the configuration are skipped", &skipped);
        events_error(events, skipped.text);
    }
    log_remarks(config);
    strings_finish(&problems);
    return ok;
}

bool config_file_reload(struct config *config, const char *path, const struct catalogue *catalogue,
                        struct events *events, struct error *error)
{
    struct config fresh;
    struct strings problems = {0};
    config_load(&fresh, path, catalogue, &problems);
    if (problems.count) {
        join_problems(&problems, "the configuration has mistakes, so the old one stays", error);
        events_error(events, error->text);
        config_finish(&fresh);
        strings_finish(&problems);
        return false;
    }
    *config = fresh;
    log_remarks(config);
    events_forget_error(events, NULL);
    events_send(events, event_create("reload"));
    return true;
}
