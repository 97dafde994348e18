#include "config/location_section.h"

#include "base/memory.h"
#include "calendar/letter_o.h"
#include "calendar/warnings.h"

/* Degrees. One key may repeat a part of the other's pair, rounded. */
static const double SAME_PLACE = 0.05;

static bool set_latitude(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    location->latitude_line = line->entry->line;
    return parse_latitude(line->value, &location->latitude, error);
}

static bool set_longitude(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    location->longitude_line = line->entry->line;
    return parse_longitude(line->value, &location->longitude, error);
}

static const struct config_key keys[] = {{"latitude", .set = set_latitude},
                                         {"longitude", .set = set_longitude}};

static void set_defaults(void *part)
{
    struct location_config *location = part;
    location->latitude.location = location->longitude.location = (struct location){NAN, NAN};
}

static int last_line(const struct location_config *location)
{
    return MAX(location->latitude_line, location->longitude_line);
}

/* Either key may hold a whole pair. The result has a NAN if there is no place, or on failure. */
static bool join_keys(const struct location_config *location, struct location *result,
                      struct error *error)
{
    struct location first = location->latitude.location;
    struct location second = location->longitude.location;
    *result = (struct location){NAN, NAN};
    if (!last_line(location) || (location->latitude_line && isnan(first.latitude)) ||
        (location->longitude_line && isnan(second.longitude)))
        return true; /* a bad line has had its message */
    struct location joined = {isnan(first.latitude) ? second.latitude : first.latitude,
                              isnan(second.longitude) ? first.longitude : second.longitude};
    if (isnan(joined.latitude) || isnan(joined.longitude))
        return fail(error, "[location] has no %s; set both, or neither to use the time zone's city",
                    location->latitude_line ? "longitude" : "latitude");
    if (location->longitude.needs_side && !letter_o_choose_side(&joined, error))
        return fail(error, "longitude: %s", error->text);
    if (fabs(second.latitude - joined.latitude) > SAME_PLACE ||
        fabs(first.longitude - joined.longitude) > SAME_PLACE)
        return fail(error,
                    "%s holds a whole pair, and %s disagrees with it; remove one of the lines",
                    isnan(first.longitude) ? "longitude" : "latitude",
                    isnan(first.longitude) ? "latitude" : "longitude");
    *result = joined;
    return true;
}

static void conclude(void *part, const char *path, struct strings *problems)
{
    struct location_config *location = part;
    struct location joined;
    struct error error;
    if (!join_keys(location, &joined, &error)) {
        AUTO_FREE char *problem = xasprintf("%s:%d: %s", path, last_line(location), error.text);
        strings_add(problems, problem);
    }
    location->place = isnan(joined.latitude) ? place_of_time_zone() : place_configured(joined);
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
    AUTO_FREE char *remark = xasprintf("%s:%d: %s", path, last_line(location), warning.text);
    strings_add(remarks, remark);
}
