/* moonpane-weather: gives the daemon the present weather, from an hourly forecast. */
#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/parse.h"
#include "forecast/settings.h"
#include "forecast/update.h"
#include "state/store.h"
#include "system/paths.h"

enum { USUAL_TIMEOUT_SECONDS = 30, LONGEST_TIMEOUT_SECONDS = 600 };

struct job {
    const char *config_path;
    struct update_options update;
};

static bool set_config(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->config_path = value;
    return true;
}

static bool set_socket(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->update.socket_path = value;
    return true;
}

static bool set_state_dir(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->update.state_folder = value;
    return *value || fail(error, "name a folder");
}

static bool set_timeout(void *job, const char *value, struct error *error)
{
    return parse_duration(value, 0.1, LONGEST_TIMEOUT_SECONDS,
                          &((struct job *)job)->update.download.timeout, error);
}

static bool set_ca_file(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->update.download.ca_file = value;
    return true;
}

static const struct option_spec options[] = {
    {"config", 0, "FILE", "instead of " CONFIG_PATH, set_config},
    {"socket", 0, "PATH", "instead of $MOONPANE_SOCKET, your daemon's or the service's",
     set_socket},
    {"state-dir", 0, "DIR", "keep the forecast here, instead of in this user's own", set_state_dir},
    {"timeout", 0, "DURATION", "give up on the server after this long (30s)", set_timeout},
    {"ca-file", 0, "FILE", "trust the certificates in this file", set_ca_file},
};

static const struct usage usage = {
    "moonpane-weather",
    "",
    "Give moonpane the present weather, if the setting weather.source is on.",
    options,
    COUNT(options),
    NULL};

static int update(const struct job *job, const struct weather_config *weather,
                  const struct place *place)
{
    /* Not a failure or a warning, which the unit would put in the journal every ten minutes. */
    if (weather_config_lacks_place(weather, place)) {
        log_info(WEATHER_NEEDS_PLACE);
        return EXIT_SUCCESS;
    }
    struct update_options chosen = job->update;
    AUTO_FREE char *usual_folder = chosen.state_folder ? NULL : store_default_folder();
    if (usual_folder)
        chosen.state_folder = usual_folder;
    struct error error;
    return exit_status(update_weather(weather, place, &chosen, &error), &error);
}

static int run(const struct job *job)
{
    struct forecast_settings settings;
    struct strings problems = {0};
    forecast_settings_load(&settings, job->config_path, job->update.socket_path, &problems);
    for (int i = 0; i < problems.count; i++)
        log_error("%s", problems.items[i]);

    int status = problems.count ? EXIT_FAILURE : EXIT_SUCCESS;
    if (weather_config_is_on(&settings.weather) && !problems.count)
        status = update(job, &settings.weather, &settings.place);
    strings_finish(&problems);
    forecast_settings_finish(&settings);
    return status;
}

int main(int argc, char **argv)
{
    struct job job = {.update.download.timeout = USUAL_TIMEOUT_SECONDS};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON && operands.count)
        status = usage_error(&usage, "unexpected '%s'; the place and the server are set in %s",
                             operands.items[0], CONFIG_PATH);
    if (status == OPTIONS_GO_ON)
        status = run(&job);
    strings_finish(&operands);
    return status;
}
