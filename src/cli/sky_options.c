#include "cli/sky_options.h"

#include "base/clock.h"
#include "base/log.h"
#include "calendar/coordinates.h"
#include "calendar/date.h"
#include "config/config.h"

bool sky_options_set_date(void *options, const char *value, struct error *error)
{
    ((struct sky_options *)options)->has_date = true;
    return parse_date(value, &((struct sky_options *)options)->date, error);
}

bool sky_options_set_location(void *options, const char *value, struct error *error)
{
    ((struct sky_options *)options)->has_location = true;
    return parse_location(value, &((struct sky_options *)options)->location, error);
}

bool sky_options_set_config(void *options, const char *value, struct error *error)
{
    ((struct sky_options *)options)->config_path = value;
    return true;
}

double sky_options_date(const struct sky_options *options)
{
    return options->has_date ? options->date : clock_wall();
}

/* As in the daemon, a bad line is skipped, but a file that was named must be there. */
bool sky_options_place(const struct sky_options *options, struct place *place, struct error *error)
{
    if (options->has_location) {
        *place = place_given(options->location);
        return true;
    }
    struct strings problems = {0};
    bool ok = config_load_place(place, options->config_path, &problems) || !options->config_path ||
              fail(error, "%s", problems.items[0]);
    for (int i = 0; ok && i < problems.count; i++)
        log_warning("%s", problems.items[i]);
    strings_finish(&problems);
    return ok;
}
