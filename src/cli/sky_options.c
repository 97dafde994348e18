#include "cli/sky_options.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "calendar/coordinates.h"
#include "calendar/date.h"
#include "calendar/place_name.h"
#include "client/saved_setting.h"
#include "config/layers.h"
#include "system/paths.h"

bool sky_options_set_date(void *options, const char *value, struct error *error)
{
    ((struct sky_options *)options)->date_text = value;
    return true;
}

bool sky_options_set_location(void *options, const char *value, struct error *error)
{
    struct place *place = &((struct sky_options *)options)->place;
    struct location location;
    if (parse_location(value, &location, error))
        *place = place_given(location); /* which keeps the machine's zone */
    else if (!parse_place(value, place, error))
        return false;
    place->source = PLACE_GIVEN;
    return true;
}

bool sky_options_set_config(void *options, const char *value, struct error *error)
{
    ((struct sky_options *)options)->config_path = value;
    return true;
}

/* Only root can read the service's folder, so other users ask the service while it runs. */
static struct overrides saved_place_settings(void)
{
    AUTO_FREE char *folder = path_system(SERVICE_STATE_PATH);
    AUTO_FREE char *socket_path = path_system(RUNNING_SOCKET_PATH);
    struct overrides saved = overrides_read(folder);
    FILE *daemon = saved.count ? NULL : connection_open(socket_path, &(struct error){0});
    if (daemon) {
        saved_setting_ask_override(daemon, "location.place", &saved);
        saved_setting_ask_override(daemon, "location.time-zone", &saved);
        fclose(daemon);
    }
    return saved;
}

/* As in the daemon, a bad line is skipped, but a file that was named must be there. The service's
 * saved settings lie over the machine's file. */
static bool load_place(struct place *place, const char *path, struct error *error)
{
    struct strings problems = {0};
    struct overrides saved = path ? NO_OVERRIDES : saved_place_settings();
    struct config config;
    bool ok = config_load(&config, path, NULL, &location_section, saved, &problems) || !path ||
              fail(error, "%s", problems.items[0]);
    *place = config.location.place;
    for (int i = 0; ok && i < problems.count; i++)
        log_warning("%s", problems.items[i]);
    config_finish(&config);
    strings_finish(&problems);
    return ok;
}

int sky_options_conclude(struct sky_options *options, const struct usage *usage)
{
    struct error error;
    if (options->place.source != PLACE_GIVEN &&
        !load_place(&options->place, options->config_path, &error))
        return exit_status(false, &error);
    zone_use(options->place.zone);
    options->date = clock_wall();
    if (options->date_text && !parse_date(options->date_text, &options->date, &error))
        return usage_error(usage, "--date: %s", error.text);
    return OPTIONS_GO_ON;
}
