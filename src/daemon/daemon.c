#include "daemon/daemon.h"

#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "control/listener.h"
#include "daemon/leak_guard.h"
#include "daemon/remote_control.h"
#include "display/headless.h"
#include "kms/backend.h"
#include "loader/added.h"
#include "output/head_choice.h"
#include "state/quarantine.h"
#include "system/paths.h"

/* Only this file sees all the parts. Each is handed those that it needs. */
struct daemon {
    const struct daemon_options *options;
    sd_event *loop;
    struct folders folders;
    struct config config;
    struct live_config live_config;
    struct listener listener;
    struct server server;
    struct events events;
    struct requests requests;
    struct reloader reloader;
    struct added_handler added;
    struct store store;
    struct player player;
    struct dispatcher dispatcher;
    struct announcer announcer;
    struct scheduler scheduler;
    struct weather_handler weather;
    struct pairing_handler pairing;
    struct card_handler cards;
    struct backend *backend;
    struct caption caption;
    struct error caption_fault; /* as it was last reported */
    struct screens screens;
    struct output_manager outputs;
    struct television television;
    struct power power;
    struct timer pause_timer;
    struct leak_guard leak_guard;
};

/* It borrows from the configuration. */
static struct player_config player_config_of(const struct daemon *daemon)
{
    const struct config *config = &daemon->config;
    return (struct player_config){.playlist = config->playlist.scenes.known,
                                  .day_playlist = config->playlist.day_scenes.known,
                                  .night_playlist = config->playlist.night_scenes.known,
                                  .last_resort = DEFAULT_PLAYLIST,
                                  .shuffles = config->playlist.shuffles,
                                  .duration = config->playlist.duration,
                                  .fade = config->playlist.fade,
                                  .restart_after = config->playlist.restart_after,
                                  .settings = config->settings,
                                  .location = daemon->scheduler.place.location};
}

static char *encode_state(void *context)
{
    const struct daemon *daemon = context;
    AUTO_FREE char *playlist = playlist_config_summary(&daemon->config.playlist);
    AUTO_FREE char *schedule = schedule_config_summary(&daemon->config.schedule);
    struct state state = {.choices = daemon->player.selection.choices,
                          .manual = daemon->scheduler.lighting.manual,
                          .tvs_on_other_inputs = daemon->television.cec.on_other_inputs,
                          .weather = daemon->weather.saved};
    return state_encode(&state, &(struct configured){playlist, schedule, &daemon->config.settings});
}

struct state_reading {
    struct state *state;
    struct configured configured;
};

static enum state_verdict decode_state(void *target, const char *text)
{
    const struct state_reading *reading = target;
    return state_decode(reading->state, text, &reading->configured);
}

static void load_state(struct daemon *daemon, struct state *state)
{
    AUTO_FREE char *playlist = playlist_config_summary(&daemon->config.playlist);
    AUTO_FREE char *schedule = schedule_config_summary(&daemon->config.schedule);
    struct state_reading reading = {state, {playlist, schedule, &daemon->config.settings}};
    *state = (struct state){0};
    AUTO_FREE char *empty = state_encode(state, &reading.configured);
    store_load(&daemon->store, empty, decode_state, &reading);
}

/* With a front end, a TV may be showing a desktop or the service, and must not be put in standby.
 */
static bool uses_cec(const struct daemon *daemon, bool is_configured)
{
    return is_configured && !daemon->options->front_end;
}

static void on_schedule_changed(void *context)
{
    struct daemon *daemon = context;
    const struct scheduler *scheduler = &daemon->scheduler;
    store_touch(&daemon->store);
    dispatch(&daemon->dispatcher,
             (struct player_event){EVENT_LOCATION, .location = scheduler->place.location});
    struct light light = lighting_light(&scheduler->lighting);
    /* The morning also ends a pause that was begun in the dark. */
    bool ends_pause = light.on != daemon->power.light.on &&
                      (!light.on || !manual_has_power(&scheduler->lighting.manual));
    power_set(&daemon->power, scheduler, uses_cec(daemon, scheduler->schedule.cec));
    pairing_handler_follow_light(&daemon->pairing);
    if (ends_pause)
        dispatch(&daemon->dispatcher, (struct player_event){EVENT_PAUSE, .paused = false});
}

static void on_level_changed(void *context)
{
    struct daemon *daemon = context;
    power_set_level(&daemon->power, daemon->scheduler.level);
}

static void on_remote_key(void *context, enum remote_key key)
{
    remote_control_press(&((struct daemon *)context)->requests, key);
}

static void on_tv_changed(void *context)
{
    store_touch(&((struct daemon *)context)->store);
}

static void on_tv_visibility_changed(void *context)
{
    struct daemon *daemon = context;
    output_manager_follow_tvs(&daemon->outputs, &daemon->television.cec);
}

static void configure_caption(struct daemon *daemon)
{
    if (!caption_configure(&daemon->caption, &daemon->config.caption, &daemon->caption_fault))
        events_error(&daemon->events, daemon->caption_fault.text);
}

static void warn_of_overruled(struct daemon *daemon, client_id client)
{
    const struct overrides *saved = &daemon->live_config.saved;
    struct error keys = {""};
    for (int i = 0; i < saved->count; i++)
        if (override_overrules_file(&saved->items[i]))
            error_append(&keys, "%s%s", *keys.text ? ", " : "", saved->items[i].key);
    if (!*keys.text)
        return;
    error_set(&keys,
              "values from 'config set' or a phone overrule the file's %s; 'config reset KEY' goes "
              "back to the file",
              keys.text);
    server_warn(&daemon->server, client, keys.text);
}

/* Returns the client if it still awaits the player's reply. */
static client_id report_reload(struct daemon *daemon, client_id client, enum config_verdict verdict,
                               const struct error *problems)
{
    if (verdict != CONFIG_UNREADABLE) {
        events_forget_error(&daemon->events, NULL);
        events_send(&daemon->events, event_create("reload"));
    }
    if (verdict == CONFIG_GOOD)
        return client;
    events_error(&daemon->events, problems->text);
    if (verdict == CONFIG_USABLE) {
        server_warn(&daemon->server, client, problems->text);
        return client;
    }
    server_refuse(&daemon->server, client, problems->text);
    return NO_CLIENT;
}

static void configure_schedule(struct daemon *daemon, const struct config *old, struct place place,
                               enum schedule_change change)
{
    const struct config *config = &daemon->config;
    bool differs = schedule_config_is_edited(&old->schedule, &config->schedule);
    scheduler_configure(&daemon->scheduler, &config->schedule, &place,
                        differs ? change : SCHEDULE_SAME);
    weather_handler_configure(&daemon->weather, &config->weather, &config->location.place);
}

static void configure_player(struct daemon *daemon, const struct config *old, client_id client,
                             bool keeps_scene)
{
    struct player_config config = player_config_of(daemon);
    bool is_edited = playlist_config_is_edited(&old->playlist, &daemon->config.playlist);
    dispatch(
        &daemon->dispatcher,
        (struct player_event){EVENT_RELOAD, client, .reload = {&config, is_edited, keeps_scene}});
}

/* The player goes last, so that its scene is tried on the screens as they now are. */
static void reload_config(struct daemon *daemon, client_id client)
{
    struct config old = daemon->config;
    struct error problems;
    AUTO_FREE char *text = config_file_read(daemon->options->config_path, &problems);
    if (!text) {
        error_append(&problems, "; the old configuration stays");
        report_reload(daemon, client, CONFIG_UNREADABLE, &problems);
        dispatch(&daemon->dispatcher, (struct player_event){.type = EVENT_RELOAD});
        return;
    }
    enum config_verdict verdict = live_config_reload(&daemon->live_config, text);
    warn_of_overruled(daemon, client);
    client = report_reload(daemon, client, verdict, &daemon->live_config.problems);
    configure_caption(daemon);
    output_manager_reconfigure(&daemon->outputs);
    configure_schedule(daemon, &old, daemon->config.location.place, SCHEDULE_EDITED);
    configure_player(daemon, &old, client, false);
    config_finish(&old);
}

static void on_section_changed(void *context, const struct config *old,
                               const struct config_section *section)
{
    struct daemon *daemon = context;
    struct error error;
    /* The scheduler's place has followed the machine's zone. */
    struct place place =
        section == &location_section ? daemon->config.location.place : daemon->scheduler.place;
    screens_wake(&daemon->screens);
    if (section == &display_section)
        output_manager_reconfigure(&daemon->outputs);
    else if (section == &playlist_section)
        configure_player(daemon, old, NO_CLIENT, true);
    else if (section != &caption_section)
        configure_schedule(daemon, old, place, SCHEDULE_SET);
    else if (caption_configure(&daemon->caption, &daemon->config.caption, &error))
        events_forget_error(&daemon->events, daemon->caption_fault.text);
    else
        log_warning("%s", error.text); /* and no event, since it may hold the path of a font */
    announcer_compare_soon(&daemon->announcer);
}

static void on_change_ended(void *context)
{
    struct daemon *daemon = context;
    server_retry(&daemon->server);
    reloader_retry(&daemon->reloader);
}

static bool on_scenes_read(void *context, struct scan *scan, const struct reading *reading)
{
    struct daemon *daemon = context;
    screens_wake(&daemon->screens);
    if (reading->with_config &&
        (player_is_busy(&daemon->player) || live_config_is_changing(&daemon->live_config)))
        return false;
    dispatch(&daemon->dispatcher,
             (struct player_event){EVENT_FILES_CHANGED, .catalogue = scan_end(scan)});
    if (reading->with_config)
        reload_config(daemon, reading->client);
    server_retry(&daemon->server);
    return true;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *context)
{
    struct daemon *daemon = context;
    if (signal->ssi_signo != SIGHUP)
        return sd_event_exit(daemon->loop, 0);
    reloader_reload(&daemon->reloader, NO_CLIENT);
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

/* A run without a real screen must not overwrite the state that a real screen starts from. */
static char *state_folder(const struct daemon_options *options, bool has_real_screen)
{
    if (options->state_folder)
        return xstrdup(options->state_folder);
    return has_real_screen ? store_default_folder() : NULL;
}

/* The scenes are read before a screen is sought, so this assumes that one will be found. */
static void add_folder_of_added_scenes(struct daemon *daemon)
{
    const struct daemon_options *options = daemon->options;
    bool seeks_screen = !options->display.headless && !options->front_end;
    AUTO_FREE char *state = state_folder(options, seeks_screen);
    AUTO_FREE char *path = state ? xasprintf("%s/" ADDED_FOLDER, state) : NULL;
    folders_set_added(&daemon->folders, path);
}

/* The folders are watched before they are read, so that no change is missed. */
static bool read_files(struct daemon *daemon, struct catalogue *catalogue, struct error *error)
{
    const struct daemon_options *options = daemon->options;
    folders_init(&daemon->folders, &options->scene_folders);
    add_folder_of_added_scenes(daemon);
    reloader_init(&daemon->reloader, daemon->loop, &daemon->folders, &daemon->player.catalogue,
                  on_scenes_read, daemon);
    catalogue_scan_fingerprinted(catalogue, &daemon->folders);
    if (!catalogue->count)
        return fail(error, "there are no scenes in %s/scenes; run make, or install moonpane again",
                    daemon->folders.data);
    daemon->config.text = config_file_read(options->config_path, error);
    if (!daemon->config.text && options->config_path)
        return false;
    if (!daemon->config.text)
        events_error(&daemon->events, error->text);
    return !options->scene || catalogue_scene(catalogue, options->scene, error);
}

static bool open_socket(struct daemon *daemon, struct error *error)
{
    return listener_open(&daemon->listener, daemon->options->socket_path, error) &&
           server_init(&daemon->server, daemon->loop, daemon->listener.fd, requests_handle,
                       &daemon->requests, error) &&
           announcer_init(&daemon->announcer, daemon->loop, &daemon->events, &daemon->player,
                          requests_status, &daemon->requests, error);
}

/* The saved settings are only looked at, because a run that ends up headless does not own them. */
static bool finds_wanted_screen(const struct daemon *daemon, struct error *error)
{
    AUTO_FREE char *folder = state_folder(daemon->options, true);
    struct overrides saved = overrides_read(folder);
    struct config config;
    struct strings reported_later = {0};
    config_build(&config, daemon->config.text, NULL, NULL, &display_section, &saved,
                 &reported_later);
    strings_finish(&reported_later);
    bool is_found = heads_find_any_wanted(daemon->backend, &config.displays, error);
    config_finish(&config);
    overrides_finish(&saved);
    return is_found;
}

static bool choose_backend(struct daemon *daemon, struct error *error)
{
    const struct display_options *display = &daemon->options->display;
    const struct front_end *front_end = daemon->options->front_end;
    if (front_end) {
        daemon->backend =
            front_end->open(front_end->context, daemon->loop, &daemon->requests, error);
        return daemon->backend;
    }
    if (!display->headless) {
        daemon->backend =
            kms_backend_create(daemon->loop, display->device, display->console, error);
        if (!daemon->backend || !display->or_headless || finds_wanted_screen(daemon, error))
            return daemon->backend;
        log_info("running headless, because %s", error->text);
        backend_hand_back(daemon->backend);
        backend_destroy(daemon->backend);
    }
    daemon->backend = headless_backend_create(daemon->loop, display->headless_size);
    return true;
}

/* Starts the player and the schedule from the saved state. It takes the catalogue over. */
static void resume(struct daemon *daemon, struct catalogue *catalogue)
{
    const struct config *config = &daemon->config;
    AUTO_FREE char *folder = state_folder(daemon->options, daemon->backend->is_real);
    struct state saved;
    if (!folder && folders_added(&daemon->folders)) { /* it is headless after all */
        folders_set_added(&daemon->folders, NULL);
        catalogue_finish(catalogue);
        catalogue_scan_fingerprinted(catalogue, &daemon->folders);
    }
    live_config_start(&daemon->live_config, daemon->loop, folder, catalogue);
    store_init(&daemon->store, daemon->loop, folder, "state.json", encode_state, daemon);
    load_state(daemon, &saved);
    quarantine_start(folder, catalogue, &daemon->events);
    scheduler_init(&daemon->scheduler, daemon->loop, &config->schedule, &config->location.place,
                   saved.manual, on_schedule_changed, on_level_changed, daemon);
    television_init(&daemon->television, daemon->loop, &daemon->events,
                    config->schedule.cec ? saved.tvs_on_other_inputs : 0,
                    (struct television_listener){on_remote_key, on_tv_changed,
                                                 on_tv_visibility_changed, daemon});

    struct player_config for_player = player_config_of(daemon);
    player_init(&daemon->player, *catalogue, &for_player, clock_wall());
    *catalogue = (struct catalogue){0};
    weather_handler_init(&daemon->weather, daemon->loop, &daemon->dispatcher, &saved.weather,
                         &config->weather, &config->location.place);
    dispatch(&daemon->dispatcher,
             (struct player_event){EVENT_START, .start = {&saved.choices, daemon->options->scene}});
    state_finish(&saved);
}

static bool start_screens(struct daemon *daemon, struct error *error)
{
    struct player_inbox player = dispatcher_inbox(&daemon->dispatcher);
    struct light light = lighting_light(&daemon->scheduler.lighting);
    screens_init(&daemon->screens, daemon->loop, &daemon->player.show, &daemon->caption, player,
                 &daemon->events);
    configure_caption(daemon);
    power_init(&daemon->power, daemon->loop, &daemon->outputs, &daemon->screens, player,
               &daemon->events, &daemon->television, &daemon->scheduler,
               uses_cec(daemon, daemon->config.schedule.cec));
    return output_manager_init(&daemon->outputs, daemon->loop, daemon->backend, &daemon->screens,
                               &daemon->config.displays, &daemon->events, light.on, error);
}

static void log_hint(const struct daemon *daemon)
{
    if (daemon->backend->is_real || !daemon->listener.path)
        return;
    AUTO_FREE char *folder = path_program_folder();
    const struct front_end *front_end = daemon->options->front_end;
    log_info("%s" LINE_BREAK "  %s/moonpanectl --socket %s %s",
             front_end ? front_end->hint : "to see the picture, run this in another terminal:",
             folder, daemon->listener.path, front_end ? "status" : "screenshot sky.png");
}

static bool run_loop(struct daemon *daemon, struct error *error)
{
    log_hint(daemon);
    sd_notify(false, "READY=1");
    int result = sd_event_loop(daemon->loop);
    sd_notify(false, "STOPPING=1");
    if (result < 0)
        return fail(error, "the event loop failed: %s", strerror(-result));
    /* A failure, so that Restart=on-failure will do too. */
    return result == 0 || fail(error, "stopping, for systemd to start moonpane again");
}

static bool serve(struct daemon *daemon, struct catalogue *catalogue, struct error *error)
{
    resume(daemon, catalogue);
    remote_control_init(&daemon->requests, daemon->loop);
    pairing_handler_init(&daemon->pairing, daemon->loop, &daemon->power, &daemon->scheduler);
    added_handler_init(&daemon->added, daemon->loop, &daemon->folders, &daemon->dispatcher);
    leak_guard_init(&daemon->leak_guard, daemon->loop, &daemon->player);
    bool ok = start_screens(daemon, error) && run_loop(daemon, error);
    output_manager_finish(&daemon->outputs);
    screens_finish(&daemon->screens);
    caption_finish(&daemon->caption);
    power_finish(&daemon->power);
    television_finish(&daemon->television);
    pairing_handler_finish(&daemon->pairing);
    card_handler_finish(&daemon->cards);
    weather_handler_finish(&daemon->weather);
    scheduler_prepare_to_stop(&daemon->scheduler);
    store_touch(&daemon->store);
    store_finish(&daemon->store);
    live_config_finish(&daemon->live_config);
    scheduler_finish(&daemon->scheduler);
    timer_finish(&daemon->pause_timer);
    leak_guard_finish(&daemon->leak_guard);
    added_handler_finish(&daemon->added);
    player_finish(&daemon->player);
    return ok;
}

static void connect_parts(struct daemon *daemon)
{
    daemon->events.server = &daemon->server;
    daemon->dispatcher = (struct dispatcher){.player = &daemon->player,
                                             .events = &daemon->events,
                                             .store = &daemon->store,
                                             .reloader = &daemon->reloader,
                                             .announcer = &daemon->announcer,
                                             .listener = added_handler_hear,
                                             .context = &daemon->added};
    daemon->live_config = (struct live_config){.path = daemon->options->config_path,
                                               .config = &daemon->config,
                                               .player = &daemon->player,
                                               .events = &daemon->events,
                                               .apply = on_section_changed,
                                               .retry = on_change_ended,
                                               .context = daemon};
    daemon->cards = (struct card_handler){.screens = &daemon->screens, .server = &daemon->server};
    daemon->requests = (struct requests){.server = &daemon->server,
                                         .folders = &daemon->folders,
                                         .player = &daemon->player,
                                         .events = &daemon->events,
                                         .dispatcher = &daemon->dispatcher,
                                         .reloader = &daemon->reloader,
                                         .config = &daemon->live_config,
                                         .scheduler = &daemon->scheduler,
                                         .weather = &daemon->weather,
                                         .pairing = &daemon->pairing,
                                         .cards = &daemon->cards,
                                         .added = &daemon->added,
                                         .screens = &daemon->screens,
                                         .outputs = &daemon->outputs,
                                         .power = &daemon->power,
                                         .pause_timer = &daemon->pause_timer};
}

bool daemon_run(const struct daemon_options *options, struct error *error)
{
    struct daemon daemon = {.options = options, .listener.fd = -1};
    struct catalogue catalogue = {0};
    log_limit_rate();
    zone_use(""); /* before any thread starts */
    connect_parts(&daemon);
    bool ok = setup_loop(&daemon, error) && read_files(&daemon, &catalogue, error) &&
              open_socket(&daemon, error) && choose_backend(&daemon, error) &&
              serve(&daemon, &catalogue, error);
    backend_destroy(daemon.backend);
    announcer_finish(&daemon.announcer);
    server_finish(&daemon.server);
    listener_close(&daemon.listener);
    events_forget_error(&daemon.events, NULL);
    config_finish(&daemon.config);
    catalogue_finish(&catalogue);
    reloader_finish(&daemon.reloader);
    folders_finish(&daemon.folders);
    sd_event_unref(daemon.loop);
    return ok;
}
