#include "daemon/configure.h"

#include "base/log.h"
#include "base/memory.h"
#include "daemon/choices.h"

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

static bool is_edited(char *(*summary)(const struct config *config), const struct config *old,
                      const struct config *fresh)
{
    AUTO_FREE char *before = summary(old);
    AUTO_FREE char *after = summary(fresh);
    return !name_equal(before, after);
}

/* Where the file and the socket disagree, the one that changed last wins. Returns whether the
 * playlist is new. */
static bool adopt_config(struct daemon *daemon, const struct config *fresh)
{
    struct config old = daemon->config;
    daemon->config = *fresh;
    settings_remove_changed(&daemon->director.chosen, &old.settings, &fresh->settings);
    screen_reconfigure(&daemon->screen);
    bool new_schedule = is_edited(config_schedule_summary, &old, fresh);
    timekeeper_choose(&daemon->timekeeper,
                      new_schedule ? (struct manual){0} : daemon->timekeeper.lighting.manual);
    bool new_playlist = is_edited(config_playlist_summary, &old, fresh) ||
                        !strings_equal(&old.playlist, &fresh->playlist);
    config_finish(&old);
    return new_playlist;
}

void configure_again(struct daemon *daemon, client_id client)
{
    struct director *director = &daemon->director;
    struct config fresh;
    struct strings problems = {0};
    config_load(&fresh, daemon->options->config_path, &daemon->catalogue, &problems);
    if (problems.count) {
        struct error error;
        join_problems(&problems, "the configuration has mistakes, so the old one stays", &error);
        events_error(&daemon->events, error.text);
        server_refuse(&daemon->server, client, error.text);
        config_finish(&fresh);
        strings_finish(&problems);
        director_refresh(director, NO_CLIENT);
        return;
    }

    log_remarks(&fresh);
    events_forget_error(&daemon->events, NULL);
    events_send(&daemon->events, event_create("reload"));
    if (adopt_config(daemon, &fresh))
        director_adopt_playlist(director, client);
    else
        director_refresh(director, client);
}

/* A mistake in the file must not leave a wall black, but a wrong command line is refused. */
bool configure_first(struct daemon *daemon, struct error *error)
{
    const char *path = daemon->options->config_path;
    struct strings problems = {0};
    bool ok = config_load(&daemon->config, path, &daemon->catalogue, &problems) || !path ||
              fail(error, "%s", problems.items[0]);
    if (ok && problems.count) {
        struct error skipped;
        join_problems(&problems, "these parts of the configuration are skipped", &skipped);
        events_error(&daemon->events, skipped.text);
    }
    log_remarks(&daemon->config);
    strings_finish(&problems);
    return ok;
}
