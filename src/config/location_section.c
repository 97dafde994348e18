#include "config/location_section.h"

#include "base/memory.h"
#include "calendar/warnings.h"

static bool set_latitude(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    location->latitude_line = line->entry->line;
    return parse_latitude(line->value, &location->as_written.latitude, error);
}

static bool set_longitude(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    location->longitude_line = line->entry->line;
    return parse_longitude(line->value, &location->as_written.longitude, error);
}

static const struct config_key keys[] = {{"latitude", set_latitude}, {"longitude", set_longitude}};

static void set_defaults(void *part)
{
    ((struct location_config *)part)->as_written = (struct location){NAN, NAN};
}

static void conclude(void *part, const char *path, struct strings *problems)
{
    struct location_config *location = part;
    bool is_whole = !isnan(location->as_written.latitude) && !isnan(location->as_written.longitude);
    location->place = is_whole ? place_configured(location->as_written) : place_of_time_zone();
    if (!location->latitude_line == !location->longitude_line)
        return;
    AUTO_FREE char *problem =
        xasprintf("%s:%d: [location] has no %s; set both, or neither to use the time zone's city",
                  path, location->latitude_line + location->longitude_line,
                  location->latitude_line ? "longitude" : "latitude");
    strings_add(problems, problem);
}

static void print(const void *part, FILE *out)
{
    const struct place *place = &((const struct location_config *)part)->place;
    if (place->source == PLACE_CONFIGURED)
        fprintf(out, "[location]\nlatitude = %.6f\nlongitude = %.6f\n", place->location.latitude,
                place->location.longitude);
}

const struct config_section location_section = {
    .name = "location",
    .keys = keys,
    .key_count = COUNT(keys),
    .set_defaults = set_defaults,
    .conclude = conclude,
    .print = print,
};

void location_config_remark(const struct location_config *location, const char *path,
                            struct strings *remarks)
{
    struct error warning;
    if (!place_warning(&location->place, &warning))
        return;
    AUTO_FREE char *remark = xasprintf("%s:%d: %s", path, location->longitude_line, warning.text);
    strings_add(remarks, remark);
}
