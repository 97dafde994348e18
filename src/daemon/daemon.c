#include "daemon/daemon.h"

#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/paths.h"
#include "daemon/choices.h"
#include "daemon/quarantine.h"
#include "daemon/requests.h"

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

static bool setup_scenes(struct daemon *daemon, struct error *error)
{
    const struct daemon_options *options = daemon->options;
    folders_init(&daemon->folders, &options->scene_folders);
    return reloader_init(&daemon->reloader, daemon, error) &&
           (!options->scene || catalogue_scene(&daemon->catalogue, options->scene, error));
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
    leak_guard_init(&daemon->leak_guard, daemon->loop, director);

    bool ok = screen_init(&daemon->screen, daemon->loop, &daemon->options->screen, director,
                          daemon->timekeeper.power.light.on, error);
    if (ok) {
        say_how_to_look(daemon);
        sd_notify(false, "READY=1");
        int result = sd_event_loop(daemon->loop);
        if (result < 0)
            ok = fail(error, "the event loop failed: %s", strerror(-result));
        else if (result > 0) /* a failure, so that Restart=on-failure will do too */
            ok = fail(error, "stopping, for systemd to start moonpane again");
        sd_notify(false, "STOPPING=1");
    }
    screen_finish(&daemon->screen);
    store_finish(&daemon->store);
    timekeeper_finish(&daemon->timekeeper);
    leak_guard_finish(&daemon->leak_guard);
    director_finish(director);
    return ok;
}

bool daemon_run(const struct daemon_options *options, struct error *error)
{
    struct daemon daemon = {.options = options, .listener.fd = -1};
    log_limit_floods();
    daemon.events.server = &daemon.server;
    bool ok = setup_loop(&daemon, error) && setup_scenes(&daemon, error) &&
              listener_open(&daemon.listener, options->socket_path, error) &&
              server_init(&daemon.server, daemon.loop, daemon.listener.fd, requests_handle, &daemon,
                          error) &&
              serve(&daemon, error);
    server_finish(&daemon.server);
    listener_close(&daemon.listener);
    events_forget_error(&daemon.events, NULL);
    config_finish(&daemon.config);
    catalogue_finish(&daemon.catalogue);
    reloader_finish(&daemon.reloader);
    folders_finish(&daemon.folders);
    sd_event_unref(daemon.loop);
    return ok;
}
