#include "daemon/daemon.h"

#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/paths.h"
#include "daemon/edits.h"
#include "daemon/quarantine.h"
#include "daemon/requests.h"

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

void daemon_reload(struct daemon *daemon, client_id client)
{
    struct director *director = &daemon->director;
    edits_rescan(director, &daemon->folders);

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

    events_forget_error(&daemon->events, NULL);
    events_send(&daemon->events, event_create("reload"));
    if (adopt_config(daemon, &fresh))
        director_adopt_playlist(director, client);
    else
        director_refresh(director, client);
}

static void reload_when_free(void *context)
{
    struct daemon *daemon = context;
    if (director_is_busy(&daemon->director)) {
        timer_set(&daemon->reload_again, clock_monotonic() + 0.1);
        return;
    }
    screen_wake(&daemon->screen);
    daemon_reload(daemon, NO_CLIENT);
}

static void on_files_changed(void *context)
{
    struct daemon *daemon = context;
    if (edits_rescan(&daemon->director, &daemon->folders))
        screen_wake(&daemon->screen);
}

/* The built-in scenes change only with the program. */
static void watch_users_folders(struct daemon *daemon)
{
    struct strings users = {daemon->folders.scenes.items, daemon->folders.scenes.count - 1};
    folder_watch_init(&daemon->folder_watch, daemon->loop, &users, on_files_changed, daemon);
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *context)
{
    struct daemon *daemon = context;
    if (signal->ssi_signo != SIGHUP)
        return sd_event_exit(daemon->loop, 0);
    reload_when_free(daemon);
    return 0;
}

/* Before Mesa starts any thread, so that every thread has these signals blocked. */
static bool setup_loop(struct daemon *daemon, struct error *error)
{
    static const int signals[] = {SIGTERM, SIGINT, SIGHUP};
    signal(SIGPIPE, SIG_IGN);
    int result = sd_event_new(&daemon->loop);
    for (int i = 0; result >= 0 && i < COUNT(signals); i++) {
        result = signal_listen(daemon->loop, NULL, signals[i], on_signal, daemon);
    }
    if (result >= 0)
        result = sd_event_set_watchdog(daemon->loop, true);
    return result >= 0 || fail(error, "cannot start the event loop: %s", strerror(-result));
}

/* A mistake in the file must not leave a wall black, but a wrong command line is refused. */
static bool setup_config(struct daemon *daemon, struct error *error)
{
    const struct daemon_options *options = daemon->options;
    folders_init(&daemon->folders, &options->scene_folders);
    watch_users_folders(daemon);
    catalogue_scan_fingerprinted(&daemon->catalogue, &daemon->folders);
    if (!daemon->catalogue.count)
        return fail(error, "there are no scenes in %s/scenes; run make, or install moonpane again",
                    daemon->folders.data);

    struct strings problems = {0};
    bool ok = config_load(&daemon->config, options->config_path, &daemon->catalogue, &problems) ||
              !options->config_path || fail(error, "%s", problems.items[0]);
    if (ok && problems.count) {
        struct error skipped;
        join_problems(&problems, "these parts of the configuration are skipped", &skipped);
        events_error(&daemon->events, skipped.text);
    }
    strings_finish(&problems);
    return ok && (!options->scene || catalogue_scene(&daemon->catalogue, options->scene, error));
}

static void say_how_to_look(const struct daemon *daemon)
{
    if (!daemon->screen.options.headless || !daemon->listener.path)
        return;
    AUTO_FREE char *folder = path_program_folder();
    log_info("to see the picture, run this in another terminal:\n"
             "  %s/moonpanectl --socket %s screenshot sky.png",
             folder, daemon->listener.path);
}

static char *encode_state(void *context)
{
    const struct daemon *daemon = context;
    struct state state = director_choices(&daemon->director);
    state.manual = daemon->timekeeper.lighting.manual;
    return state_encode(&state, &daemon->config);
}

/* A headless run is a trial, and must not change what a real screen comes back to. */
static char *state_folder(const struct daemon_options *options)
{
    if (options->state_folder)
        return xstrdup(options->state_folder);
    return options->screen.headless ? NULL : store_default_folder();
}

static void resume(struct daemon *daemon)
{
    AUTO_FREE char *folder = state_folder(daemon->options);
    struct state saved;
    store_init(&daemon->store, daemon->loop, folder, encode_state, daemon);
    store_load(&daemon->store, &saved, &daemon->config);
    quarantine_start(folder, &daemon->catalogue, &daemon->events);
    director_init(&daemon->director, &daemon->events, &daemon->catalogue, &daemon->config,
                  &daemon->store);
    director_start(&daemon->director, &saved, daemon->options->scene);
    timekeeper_init(&daemon->timekeeper, daemon->loop, &daemon->config, &daemon->store,
                    &daemon->screen, &daemon->director, saved.manual);
    state_finish(&saved);
}

static bool serve(struct daemon *daemon, struct error *error)
{
    struct director *director = &daemon->director;
    resume(daemon);
    timer_init(&daemon->reload_again, daemon->loop, PRIORITY_CLIENT, reload_when_free, daemon);

    bool ok = screen_init(&daemon->screen, daemon->loop, &daemon->options->screen, director,
                          daemon->timekeeper.power.light.on, error);
    if (ok) {
        say_how_to_look(daemon);
        sd_notify(false, "READY=1");
        int result = sd_event_loop(daemon->loop);
        ok = result >= 0 || fail(error, "the event loop failed: %s", strerror(-result));
        sd_notify(false, "STOPPING=1");
    }
    screen_finish(&daemon->screen);
    store_finish(&daemon->store);
    timekeeper_finish(&daemon->timekeeper);
    timer_finish(&daemon->reload_again);
    director_finish(director);
    return ok;
}

bool daemon_run(const struct daemon_options *options, struct error *error)
{
    struct daemon daemon = {.options = options, .listener.fd = -1};
    log_limit_floods();
    daemon.events.server = &daemon.server;
    bool ok = setup_loop(&daemon, error) && setup_config(&daemon, error) &&
              listener_open(&daemon.listener, options->socket_path, error) &&
              server_init(&daemon.server, daemon.loop, daemon.listener.fd, requests_handle, &daemon,
                          error) &&
              serve(&daemon, error);
    server_finish(&daemon.server);
    listener_close(&daemon.listener);
    events_forget_error(&daemon.events, NULL);
    config_finish(&daemon.config);
    catalogue_finish(&daemon.catalogue);
    folder_watch_finish(&daemon.folder_watch);
    folders_finish(&daemon.folders);
    sd_event_unref(daemon.loop);
    return ok;
}
