/* moonpane doctor: what this machine has, what is wrong, and the fix. */
#include <unistd.h>

#include "base/options.h"
#include "cli/cli.h"
#include "cli/config_in_force.h"
#include "doctor/findings.h"
#include "loader/scan.h"
#include "system/paths.h"

struct job {
    const char *config_path, *state_folder;
};

static bool set_config(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->config_path = value;
    return true;
}

static bool set_state_folder(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->state_folder = value;
    return true;
}

static const struct option_spec options[] = {
    {"config", 0, "FILE", "instead of " CONFIG_PATH, set_config},
    {"state-dir", 0, "DIR", "take in the settings that are saved there", set_state_folder},
};

static const struct usage usage = {
    "moonpane doctor",
    "",
    "Find out why nothing shows. It changes nothing; with sudo it sees more.",
    options,
    COUNT(options),
    NULL};

static void examine_configuration(struct findings *findings, const struct job *job)
{
    const char *path = job->config_path;
    struct folders folders;
    struct catalogue catalogue;
    folders_init(&folders, &(struct strings){0});
    config_in_force_add_scenes(&folders, path, job->state_folder);
    catalogue_scan(&catalogue, &folders);
    findings_fact("Scenes", "%d; 'moonpane check' compiles them", catalogue.count);
    if (!catalogue.count)
        findings_fault(findings, "%s/scenes is empty; install moonpane again", folders.data);

    struct config config;
    struct strings problems = {0};
    config_in_force_load(&config, path, job->state_folder, &catalogue, &problems);
    struct error error;
    if (!caption_config_check(&config.caption, &error))
        strings_add(&problems, error.text);
    bool is_absent = !path && access(CONFIG_PATH, F_OK) < 0;
    findings_fact("Configuration", "%s%s", is_absent ? "the defaults, as there is no " : "",
                  path ? path : CONFIG_PATH);
    for (int i = 0; i < problems.count; i++)
        findings_fault(findings, "%s", problems.items[i]);
    findings_fact("Location", "%.2f,%.2f (%s)", config.location.place.location.latitude,
                  config.location.place.location.longitude, config.location.place.note);
    for (int i = 0; i < config.remarks.count; i++)
        findings_warning("%s", config.remarks.items[i]);
    examine_tv_at_boot(findings, config.schedule.cec, config.schedule.off.count > 0);
    if (weather_config_is_on(&config.weather))
        examine_library(findings, "moonpane-weather", "libcurl.so.4", "curl");
    if (mqtt_config_is_on(&config.mqtt))
        examine_library(findings, "moonpane-mqtt", "libmosquitto.so.1", "libmosquitto1");
    strings_finish(&problems);
    config_finish(&config);
    catalogue_finish(&catalogue);
    folders_finish(&folders);
}

static int examine(const struct job *job)
{
    struct findings findings = {0};
    examine_board(&findings);
    examine_kernel();
    examine_groups(&findings);
    examine_cards(&findings);
    examine_renderer(&findings);
    examine_configuration(&findings, job);
    examine_clock();
    examine_page(&findings);
    if (!findings.faults)
        printf("\nNo fault found. If the screen is dark, 'moonpanectl status' says whether the "
               "schedule has it off.\n");
    struct error verdict;
    error_set(&verdict, "%d fault%s; mend the first and look again", findings.faults,
              findings.faults == 1 ? "" : "s");
    fflush(stdout);
    return exit_status(!findings.faults, &verdict);
}

int cli_doctor(int argc, char **argv)
{
    struct job job = {0};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON)
        status = operands.count ? usage_error(&usage, "unexpected '%s'", operands.items[0])
                                : examine(&job);
    strings_finish(&operands);
    return status;
}
