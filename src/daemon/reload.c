#include "daemon/reload.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "daemon/choices.h"
#include "daemon/daemon.h"
#include "daemon/edits.h"
#include "daemon/quarantine.h"

static const double BUSY_RETRY_SECONDS = 0.05;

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

static void reload_config(struct daemon *daemon, client_id client)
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

static void begin_reading(struct reloader *reloader)
{
    reloader->present = reloader->next;
    reloader->next = (struct reading){0};
    reloader->began_at = clock_monotonic();
    reloader->is_scanning = true;
    scan_begin(&reloader->scan, &reloader->daemon->folders);
}

static void read_scene(struct reloader *reloader)
{
    quarantine_suspect(NULL); /* the scene on the screen has no part in reading this one */
    struct catalogue_entry *entry = scan_next_fingerprinted(&reloader->scan);
    if (entry)
        edits_skim(entry, &reloader->daemon->catalogue);
    reloader->is_scanning = entry;
    director_name_suspect(&reloader->daemon->director);
}

static void end_reading(struct reloader *reloader)
{
    struct daemon *daemon = reloader->daemon;
    struct reading reading = reloader->present;
    reloader->present = (struct reading){0};
    reloader->up_to_date_at = reloader->began_at;
    if (reading.with_config)
        screen_wake(&daemon->screen);
    if (edits_adopt(&daemon->director, scan_end(&reloader->scan)))
        screen_wake(&daemon->screen);
    if (reading.with_config)
        reload_config(daemon, reading.client);
    server_retry(&daemon->server);
}

static void on_step(void *context)
{
    struct reloader *reloader = context;
    double again_at = 0;
    if (!reloader->present.is_wanted)
        begin_reading(reloader);
    else if (reloader->is_scanning)
        read_scene(reloader);
    else if (reloader->present.with_config && director_is_busy(&reloader->daemon->director))
        again_at = clock_monotonic() + BUSY_RETRY_SECONDS;
    else
        end_reading(reloader);
    if (reloader->present.is_wanted || reloader->next.is_wanted)
        timer_set(&reloader->step, again_at);
}

static void want_reading(void *context)
{
    struct reloader *reloader = context;
    reloader->next.is_wanted = true;
    timer_set(&reloader->step, 0);
}

void reloader_reload(struct reloader *reloader, client_id client)
{
    if (!reloader->next.with_config)
        reloader->next.asked_at = clock_monotonic();
    reloader->next.with_config = true;
    if (client != NO_CLIENT)
        reloader->next.client = client;
    want_reading(reloader);
}

bool reloader_has_client_in_line(const struct reloader *reloader)
{
    return reloader->next.client != NO_CLIENT;
}

bool reloader_owes_reload(const struct reloader *reloader, double moment)
{
    return (reloader->present.with_config && reloader->present.asked_at <= moment) ||
           (reloader->next.with_config && reloader->next.asked_at <= moment);
}

bool reloader_may_have_missed(const struct reloader *reloader, double moment)
{
    bool has_work = reloader->present.is_wanted || reloader->next.is_wanted ||
                    folder_watch_is_unsettled(&reloader->watch);
    return has_work && reloader->up_to_date_at < moment;
}

/* A mistake in the file must not leave a wall black, but a wrong command line is refused. */
static bool load_first_config(struct daemon *daemon, struct error *error)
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

bool reloader_init(struct reloader *reloader, struct daemon *daemon, struct error *error)
{
    *reloader = (struct reloader){.daemon = daemon};
    timer_init(&reloader->step, daemon->loop, PRIORITY_CLIENT, on_step, reloader);
    /* The built-in scenes, which come last, change only with the program. */
    struct strings users = {daemon->folders.scenes.items, daemon->folders.scenes.count - 1};
    folder_watch_init(&reloader->watch, daemon->loop, &users, want_reading, reloader);
    catalogue_scan_fingerprinted(&daemon->catalogue, &daemon->folders);
    if (!daemon->catalogue.count)
        return fail(error, "there are no scenes in %s/scenes; run make, or install moonpane again",
                    daemon->folders.data);
    return load_first_config(daemon, error);
}

void reloader_finish(struct reloader *reloader)
{
    struct catalogue unused = scan_end(&reloader->scan);
    catalogue_finish(&unused);
    folder_watch_finish(&reloader->watch);
    timer_finish(&reloader->step);
}
