/* moonpane-web: serves the page from which a phone controls moonpane. */
#include <arpa/inet.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "calendar/zone.h"
#include "state/store.h"
#include "web/listener.h"
#include "web/server.h"

struct job {
    const char *socket_path, *address, *state_folder;
    struct wifi_options wifi;
};

static bool set_socket(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->socket_path = value;
    return true;
}

static bool set_listen(void *job, const char *value, struct error *error)
{
    union listen_address address;
    ((struct job *)job)->address = value;
    return listener_parse(value, &address, error);
}

static bool set_state_dir(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->state_folder = value;
    return *value || fail(error, "name a folder");
}

static bool set_wifi_socket(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->wifi.socket_path = value;
    return true;
}

static bool set_hotspot(void *job, const char *value, struct error *error)
{
    return inet_pton(AF_INET, value, &((struct job *)job)->wifi.hotspot) == 1 ||
           fail(error, "'%s' is not an IPv4 address, such as 192.0.2.1", value);
}

static const struct option_spec options[] = {
    {"hotspot", 0, "ADDRESS", "this machine's on its hotspot, where phones need no pairing",
     set_hotspot},
    {"listen", 0, "ADDRESS:PORT", "instead of systemd's socket, or " DEFAULT_LISTEN, set_listen},
    {"socket", 0, "PATH", "instead of $MOONPANE_SOCKET, your daemon's or the service's",
     set_socket},
    {"state-dir", 0, "DIR", "where paired phones are kept (~/.local/state/moonpane)",
     set_state_dir},
    {"wifi-socket", 0, "PATH", "let the page choose a network, through moonpane-wifi",
     set_wifi_socket},
};

static const struct usage usage = {
    "moonpane-web", "",  "Serve the page from which a phone controls moonpane.", options,
    COUNT(options), NULL};

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *loop)
{
    return sd_event_exit(loop, 0);
}

static bool check_loop(int result, struct error *error)
{
    return result >= 0 || fail(error, "the event loop failed: %s", strerror(-result));
}

static bool serve(struct routes *routes, const char *address, struct error *error)
{
    int listener = listener_open(address, error);
    if (listener < 0)
        return false;
    struct server server;
    bool ok = server_start(&server, routes, listener, error);
    if (ok) {
        AUTO_FREE char *url = listener_url(listener);
        printf("The page is at %s\n", url);
        fflush(stdout);
        sd_notify(false, "READY=1");
        ok = check_loop(sd_event_loop(routes->daemon.loop), error);
    }
    server_finish(&server);
    return ok;
}

static bool run(const struct job *job, sd_event *loop, struct error *error)
{
    AUTO_FREE char *state_folder =
        job->state_folder ? xstrdup(job->state_folder) : store_default_folder();
    if (!state_folder)
        return fail(error, "there is nowhere to keep paired phones; name a --state-dir");
    struct routes routes;
    bool ok = routes_init(&routes, (struct daemon_link){loop, job->socket_path}, job->wifi,
                          state_folder, error) &&
              check_loop(signal_listen(loop, NULL, SIGTERM, on_signal, loop), error) &&
              check_loop(signal_listen(loop, NULL, SIGINT, on_signal, loop), error) &&
              serve(&routes, job->address, error);
    routes_finish(&routes);
    return ok;
}

int main(int argc, char **argv)
{
    struct job job = {0};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(&usage, "unexpected '%s'; an address goes after --listen",
                             operands.items[0]);
    strings_finish(&operands);
    if (status != OPTIONS_GO_ON)
        return status;

    log_limit_rate();
    zone_use(""); /* its first call must come before any thread that writes a file */
    signal(SIGPIPE, SIG_IGN);
    /* Otherwise glibc raises it after the first upload, and keeps the memory of later ones. */
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    struct error error;
    sd_event *loop = NULL;
    bool ok = check_loop(sd_event_new(&loop), &error) && run(&job, loop, &error);
    sd_event_unref(loop);
    return exit_status(ok, &error);
}
