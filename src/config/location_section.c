#include "config/location_section.h"

#include <string.h>

#include "base/memory.h"
#include "calendar/letter_o.h"
#include "calendar/place_name.h"
#include "calendar/warnings.h"

/* Degrees. One key may repeat a part of the other's pair, rounded. */
static const double SAME_PLACE = 0.05;

static bool set_place(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    if (*line->value && !parse_place(line->value, &location->named, error))
        return false;
    struct place *named = &location->named;
    if (line->is_override && !strcmp(named->note, place_configured(named->location).note))
        snprintf(named->note, sizeof named->note, "from the saved settings");
    location->has_named = *line->value;
    location->place_line = line->is_override ? 0 : line->entry->line;
    if (line->is_override) /* even an empty one sets the file's pair aside */
        location->latitude_line = location->longitude_line = 0;
    return true;
}

static void print_place(const void *part, FILE *out)
{
    const struct place *place = &((const struct location_config *)part)->place;
    AUTO_FREE char *name = place_write(place);
    fputs(place->source == PLACE_CONFIGURED ? name : "", out);
}

/* Over the socket, a coordinate moves the place that is in force, and an empty one unsets that. */
static bool move_place(struct location_config *location, const struct coordinates *given,
                       struct error *error)
{
    struct location moved = location->place.location;
    if (!isnan(given->location.latitude))
        moved.latitude = given->location.latitude;
    if (!isnan(given->location.longitude))
        moved.longitude = given->location.longitude;
    if (given->needs_side && !letter_o_choose_side(&moved, error))
        return false;
    AUTO_FREE char *pair = place_write(&(struct place){.location = moved});
    return set_place(location, &(struct config_line){.value = pair, .is_override = true}, error);
}

static bool set_latitude(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    if (line->is_override && !*line->value)
        return set_place(location, line, error);
    location->latitude_line = line->entry->line;
    return parse_latitude(line->value, &location->latitude, error) &&
           (!line->is_override || move_place(location, &location->latitude, error));
}

static bool set_longitude(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    if (line->is_override && !*line->value)
        return set_place(location, line, error);
    location->longitude_line = line->entry->line;
    return parse_longitude(line->value, &location->longitude, error) &&
           (!line->is_override || move_place(location, &location->longitude, error));
}

static void print_latitude(const void *part, FILE *out)
{
    const struct place *place = &((const struct location_config *)part)->place;
    if (place->source == PLACE_CONFIGURED)
        fprintf(out, "%.9g", round(place->location.latitude * 1e6) / 1e6);
}

static void print_longitude(const void *part, FILE *out)
{
    const struct place *place = &((const struct location_config *)part)->place;
    if (place->source == PLACE_CONFIGURED)
        fprintf(out, "%.9g", round(place->location.longitude * 1e6) / 1e6);
}

static bool set_time_zone(void *target, const struct config_line *line, struct error *error)
{
    struct location_config *location = target;
    bool is_auto = !*line->value || name_equal(line->value, "auto");
    if (is_auto || name_equal(line->value, "machine"))
        *location->zone = '\0';
    else if (!parse_zone(line->value, location->zone, error))
        return fail(error, "%s; or use auto or machine", error->text);
    location->has_zone = !is_auto;
    return true;
}

static void print_time_zone(const void *part, FILE *out)
{
    const struct location_config *location = part;
    fputs(!location->has_zone ? "auto" : *location->zone ? location->zone : "machine", out);
}

enum { KEY_PLACE, KEY_TIME_ZONE };

static const struct config_key keys[] = {
    {"place", CONFIG_PLACE, .help = "Your town, or a latitude and a longitude", .set = set_place,
     .print = print_place},
    {"time-zone", CONFIG_TEXT, .default_value = "auto",
     .help = "auto for the time zone of your town, machine, or a name such as Europe/London",
     .set = set_time_zone, .print = print_time_zone, .is_rare = true},
    {"latitude", CONFIG_NUMBER, .help = "Degrees north; setting it moves your place", .min = -90,
     .max = 90, .set = set_latitude, .print = print_latitude, .part_of = "place"},
    {"longitude", CONFIG_NUMBER, .help = "Degrees east; setting it moves your place", .min = -180,
     .max = 180, .set = set_longitude, .print = print_longitude, .part_of = "place"},
};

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
    struct place *place = &location->place;
    if (location->has_named)
        *place = location->named;
    else if (isnan(joined.latitude))
        *place = place_of_time_zone(location->zone);
    else
        *place = place_configured(joined);
    if (location->has_zone && strcmp(place->zone, location->zone) != 0) {
        memcpy(place->zone, location->zone, sizeof place->zone);
        place->has_own_zone = false;
    }
}

static void print(const void *part, FILE *out)
{
    const struct location_config *location = part;
    const struct place *place = &location->place;
    if (place->source == PLACE_CONFIGURED || location->has_zone)
        fprintf(out, "[location]\n");
    if (location->has_named)
        config_key_print(&keys[KEY_PLACE], part, NULL, out);
    else if (place->source == PLACE_CONFIGURED)
        fprintf(out, "latitude = %.6f\nlongitude = %.6f\n", place->location.latitude,
                place->location.longitude);
    config_key_print(&keys[KEY_TIME_ZONE], part, NULL, out);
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
    if (location->has_named && location->place_line && last_line(location)) {
        AUTO_FREE char *remark =
            xasprintf("%s:%d: 'place' is set on line %d, so latitude and longitude have no effect; "
                      "keep one or the other",
                      path, last_line(location), location->place_line);
        strings_add(remarks, remark);
    }
    struct error warning;
    int line = location->has_named ? location->place_line : last_line(location);
    if (!line || !place_warning(&location->place, &warning))
        return;
    AUTO_FREE char *remark = xasprintf("%s:%d: %s", path, line, warning.text);
    strings_add(remarks, remark);
}
