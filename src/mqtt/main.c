/* moonpane-mqtt: makes moonpane a device in Home Assistant, through an MQTT broker. */
#include <signal.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/options.h"
#include "mqtt/bridge.h"

enum { SETTINGS_EDITED = -1 }; /* in place of an exit status */
static const double EDIT_CHECK_SECONDS = 0.5;

struct job {
    const char *config_path, *socket_path;
    struct settings settings;
    sd_event *loop;
    struct timer edit_check;
    int outcome;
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

static void check_for_edits(void *context)
{
    struct job *job = context;
    timer_set(&job->edit_check, clock_monotonic() + EDIT_CHECK_SECONDS);
    if (!settings_are_outdated(&job->settings))
        return;
    log_info("the settings have changed");
    job->outcome = SETTINGS_EDITED;
    sd_event_exit(job->loop, 0);
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal, void *context)
{
    return sd_event_exit(((struct job *)context)->loop, 0);
}

static int run_bridge(struct job *job)
{
    job->outcome = EXIT_SUCCESS;
    int result = sd_event_new(&job->loop);
    if (result >= 0 && (result = signal_listen(job->loop, NULL, SIGTERM, on_signal, job)) >= 0 &&
        (result = signal_listen(job->loop, NULL, SIGINT, on_signal, job)) >= 0) {
        struct bridge bridge;
        bridge_init(&bridge, job->loop, &job->settings, job->socket_path);
        timer_init(&job->edit_check, job->loop, PRIORITY_CLIENT, check_for_edits, job);
        timer_set(&job->edit_check, clock_monotonic() + EDIT_CHECK_SECONDS);
        result = sd_event_loop(job->loop);
        timer_finish(&job->edit_check);
        bridge_finish(&bridge);
    }
    sd_event_unref(job->loop);
    if (result >= 0)
        return job->outcome;
    log_error("the event loop failed: %s", strerror(-result));
    return EXIT_FAILURE;
}

static int run_with_settings(struct job *job)
{
    int outcome = EXIT_SUCCESS;
    if (!settings_read(&job->settings, job->config_path))
        outcome = EXIT_FAILURE;
    else if (mqtt_config_is_on(&job->settings.config))
        outcome = run_bridge(job);
    settings_finish(&job->settings);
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
