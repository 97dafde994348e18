/* moonpane-mqtt: makes moonpane a device in Home Assistant, through an MQTT broker. */
#include <signal.h>
#include <string.h>

#include "base/log.h"
#include "base/options.h"
#include "mqtt/bridge.h"

enum { SETTINGS_EDITED = -1 }; /* in place of an exit status */

struct job {
    const char *config_path, *socket_path;
};

static bool set_config(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->config_path = value;
    return true;
}

static bool set_socket(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->socket_path = value;
    return true;
}

static const struct option_spec options[] = {
    {"config", 0, "FILE", "instead of /etc/moonpane/moonpane.conf", set_config},
    {"socket", 0, "PATH", "instead of $MOONPANE_SOCKET, your daemon's or the service's",
     set_socket},
};

static const struct usage usage = {
    "moonpane-mqtt", "",  "Connect moonpane to Home Assistant, if [mqtt] names a host.", options,
    COUNT(options),  NULL};

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *loop)
{
    return sd_event_exit(loop, 0);
}

static int report_loop_failure(int result)
{
    log_error("the event loop failed: %s", strerror(-result));
    return EXIT_FAILURE;
}

static int run_bridge(sd_event *loop, const struct settings *settings, const char *socket_path)
{
    int result = signal_listen(loop, NULL, SIGTERM, on_signal, loop);
    if (result >= 0 && (result = signal_listen(loop, NULL, SIGINT, on_signal, loop)) >= 0) {
        struct bridge bridge;
        bridge_init(&bridge, loop, settings, socket_path);
        result = sd_event_loop(loop);
        bridge_finish(&bridge);
    }
    if (result < 0)
        return report_loop_failure(result);
    return settings->is_edited ? SETTINGS_EDITED : EXIT_SUCCESS;
}

static int run_with_settings(const struct job *job)
{
    sd_event *loop;
    int result = sd_event_new(&loop);
    if (result < 0)
        return report_loop_failure(result);
    struct settings settings;
    int outcome = EXIT_SUCCESS;
    if (!settings_read(&settings, loop, job->config_path))
        outcome = EXIT_FAILURE;
    else if (mqtt_config_is_on(&settings.config))
        outcome = run_bridge(loop, &settings, job->socket_path);
    settings_finish(&settings);
    sd_event_unref(loop);
    return outcome;
}

int main(int argc, char **argv)
{
    struct job job = {0};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(&usage, "it takes no '%s'; its settings go under [mqtt]",
                             operands.items[0]);
    strings_finish(&operands);
    if (status != OPTIONS_GO_ON)
        return status;

    log_limit_rate();
    /* systemd copies the password only as the service starts, so there an edit ends the program,
     * and the unit starts it again. */
    do
        status = run_with_settings(&job);
    while (status == SETTINGS_EDITED && !getenv("CREDENTIALS_DIRECTORY"));
    return status == SETTINGS_EDITED ? EXIT_SUCCESS : status;
}
