/* moonpane-wifi: lets a phone put the Pi on a Wi-Fi network, from a hotspot of the Pi's own. */
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/parse.h"
#include "system/paths.h"
#include "wifi/service.h"

#define RECORD_PATH "/var/lib/moonpane-wifi/wifi.json"

enum { LONGEST_WAIT = 24 * 60 * 60, READ_SECONDS = 2 };

static bool set_boot_wait(void *waits, const char *value, struct error *error)
{
    return parse_duration(value, 1, LONGEST_WAIT, &((struct wifi_waits *)waits)->boot, error);
}

static bool set_outage_wait(void *waits, const char *value, struct error *error)
{
    return parse_duration(value, 1, LONGEST_WAIT, &((struct wifi_waits *)waits)->outage, error);
}

static bool set_retry_wait(void *waits, const char *value, struct error *error)
{
    return parse_duration(value, 10, LONGEST_WAIT, &((struct wifi_waits *)waits)->retry, error);
}

static const struct option_spec options[] = {
    {"boot-wait", 0, "DURATION", "for a saved network at the start, before the hotspot (2m)",
     set_boot_wait},
    {"outage-wait", 0, "DURATION", "for a network that has gone, before the hotspot (5m)",
     set_outage_wait},
    {"retry-wait", 0, "DURATION", "on the hotspot, between tries of saved networks (3m)",
     set_retry_wait},
};

static const struct usage usage = {
    "moonpane-wifi", "",  "Let a phone put this machine on a Wi-Fi network.", options,
    COUNT(options),  NULL};

/* The only client is moonpane-web, which writes its line at once. */
static void read_line(int fd, char *line, size_t size)
{
    double deadline = clock_monotonic() + READ_SECONDS;
    size_t length = 0;
    while (length < size - 1 && !memchr(line, '\n', length)) {
        int milliseconds = (int)fmax(0, (deadline - clock_monotonic()) * 1000);
        poll(&(struct pollfd){fd, POLLIN, 0}, 1, milliseconds);
        ssize_t got = read(fd, line + length, size - 1 - length);
        if (got <= 0)
            break;
        length += got;
    }
    line[length] = '\0';
    line[strcspn(line, "\n")] = '\0';
}

static int on_connection(sd_event_source *source, int listener, uint32_t events, void *service)
{
    int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd < 0)
        return 0;
    char line[WIFI_REQUEST_LIMIT + 2] = "";
    read_line(fd, line, sizeof line);
    AUTO_FREE char *reply = service_answer(service, line);
    send(fd, reply, strlen(reply), MSG_NOSIGNAL); /* the longest fits in the socket's buffer */
    close(fd);
    return 0;
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *loop)
{
    return sd_event_exit(loop, 0);
}

static bool check_loop(int result, struct error *error)
{
    if (result > 0)
        return fail(error, "the system's D-Bus has gone");
    return !result || fail(error, "the event loop failed: %s", strerror(-result));
}

static bool run(sd_event *loop, struct wifi_waits waits, struct error *error)
{
    if (sd_listen_fds(true) != 1)
        return fail(error, "systemd passed no socket; run 'sudo systemctl start moonpane-wifi'");
    struct service service;
    bool ok = service_start(&service, loop, RUNNING_SOCKET_PATH, RECORD_PATH, waits, error) &&
              check_loop(signal_listen(loop, NULL, SIGTERM, on_signal, loop), error) &&
              check_loop(sd_event_add_io(loop, NULL, SD_LISTEN_FDS_START, EPOLLIN, on_connection,
                                         &service),
                         error) &&
              check_loop(sd_event_loop(loop), error);
    service_finish(&service);
    return ok;
}

int main(int argc, char **argv)
{
    struct wifi_waits waits = WIFI_DEFAULT_WAITS;
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &waits, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(&usage, "unexpected '%s'", operands.items[0]);
    strings_finish(&operands);
    if (status != OPTIONS_GO_ON)
        return status;

    log_limit_rate();
    struct error error;
    sd_event *loop = NULL;
    bool ok = check_loop(sd_event_new(&loop), &error) && run(loop, waits, &error);
    sd_event_unref(loop);
    return exit_status(ok, &error);
}
