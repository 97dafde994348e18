#include "daemon/reload.h"

#include "base/clock.h"
#include "daemon/configure.h"
#include "daemon/daemon.h"
#include "daemon/edits.h"
#include "daemon/quarantine.h"

static const double BUSY_RETRY_SECONDS = 0.05;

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
        configure_again(daemon, reading.client);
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
    return configure_first(daemon, error);
}

void reloader_finish(struct reloader *reloader)
{
    struct catalogue unused = scan_end(&reloader->scan);
    catalogue_finish(&unused);
    folder_watch_finish(&reloader->watch);
    timer_finish(&reloader->step);
}
