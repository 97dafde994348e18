#include "sky/json.h"

#include <ctype.h>

#include "base/json.h"
#include "base/memory.h"
#include "calendar/date.h"

static void add_number(cJSON *object, const char *key, double value)
{
    cJSON_AddNumberToObject(object, key, round(value * 1e6) / 1e6 + 0.0); /* never -0 */
}

void json_add_date(cJSON *object, const char *key, double date)
{
    char text[DATE_TEXT_SIZE];
    if (!isnan(date))
        date_format(date, text);
    json_add_text_or_null(object, key, isnan(date) ? NULL : text);
}

void json_add_place(cJSON *object, const struct place *place)
{
    char text[LOCATION_TEXT_SIZE];
    location_format(place->location, text);
    add_number(object, "latitude", place->location.latitude);
    add_number(object, "longitude", place->location.longitude);
    cJSON_AddStringToObject(object, "location", text);
    cJSON_AddStringToObject(object, "location_source", place_source_name(place->source));
    cJSON_AddStringToObject(object, "location_note", place->note);
    json_add_text_or_null(object, "place", *place->town ? place->town : NULL);
    AUTO_FREE char *zone = place_zone_name(place);
    json_add_text_or_null(object, "time_zone", *zone == '/' ? NULL : zone);
}

static void add_sky(cJSON *object, const struct sky *sky)
{
    const struct {
        const char *key;
        double value;
    } numbers[] = {
        {"phase", sky->phase},
        {"illuminated_fraction", sky->fraction},
        {"moon_altitude_deg", sky->moon.altitude},
        {"moon_azimuth_deg", sky->moon.azimuth},
        {"sun_altitude_deg", sky->sun.altitude},
        {"sun_azimuth_deg", sky->sun.azimuth},
        {"bright_limb_pa_deg", sky->limb_angle},
        {"parallactic_angle_deg", sky->parallactic_angle},
        {"axis_pa_deg", sky->axis_angle},
        {"libration_lon_deg", vector_longitude(sky->sub_earth)},
        {"libration_lat_deg", vector_latitude(sky->sub_earth)},
        {"subsolar_lon_deg", vector_longitude(sky->sub_solar)},
        {"subsolar_lat_deg", vector_latitude(sky->sub_solar)},
        {"distance_km", sky->distance},
        {"diameter_arcsec", sky->diameter * 3600},
        {"umbral_magnitude", shadow_umbral_magnitude(sky->shadow)},
        {"penumbral_magnitude", shadow_penumbral_magnitude(sky->shadow)},
    };
    cJSON_AddStringToObject(object, "phase_name", lunation_phase_name(sky->phase));
    for (int i = 0; i < COUNT(numbers); i++)
        add_number(object, numbers[i].key, numbers[i].value);
    json_add_text_or_null(object, "eclipse", eclipse_kind_name(shadow_eclipse_kind(sky->shadow)));
}

static void add_planet_number(cJSON *object, int planet, const char *quantity, double value)
{
    AUTO_FREE char *key = xasprintf("%s_%s", planet_name(planet), quantity);
    key[0] = (char)tolower((unsigned char)key[0]);
    add_number(object, key, value);
}

static void add_planets(cJSON *object, const struct celestial_sphere *sphere)
{
    for (int i = 0; i < PLANET_COUNT; i++) {
        add_planet_number(object, i, "altitude_deg", sphere->planets[i].bearing.altitude);
        add_planet_number(object, i, "azimuth_deg", sphere->planets[i].bearing.azimuth);
        add_planet_number(object, i, "magnitude", sphere->planets[i].magnitude);
    }
}

static void add_day(cJSON *object, const struct passage today[HORIZON_COUNT])
{
    static const char *const keys[HORIZON_COUNT][2] = {
        [HORIZON_SUN] = {"sunrise", "sunset"},
        [HORIZON_CIVIL] = {"civil_dawn", "civil_dusk"},
        [HORIZON_NAUTICAL] = {"nautical_dawn", "nautical_dusk"},
        [HORIZON_ASTRONOMICAL] = {"astronomical_dawn", "astronomical_dusk"},
        [HORIZON_MOON] = {"moonrise", "moonset"},
    };
    for (int i = 0; i < HORIZON_COUNT; i++) {
        json_add_date(object, keys[i][RISING], today[i].rising);
        json_add_date(object, keys[i][SETTING], today[i].setting);
    }
    const struct passage *sun = &today[HORIZON_SUN];
    cJSON_AddBoolToObject(object, "polar_day", passage_is_empty(sun) && sun->starts_above);
    cJSON_AddBoolToObject(object, "polar_night", passage_is_empty(sun) && !sun->starts_above);
}

static void add_solar_eclipses(cJSON *object, const struct almanac *almanac)
{
    const struct solar_eclipse *next = &almanac->next_solar_eclipse;
    json_add_text_or_null(object, "solar_eclipse", almanac->solar_eclipse_kind);
    add_number(object, "sun_obscuration", almanac->sun_obscuration);
    json_add_date(object, "next_solar_eclipse", next->peak);
    json_add_date(object, "next_solar_eclipse_start", next->start);
    json_add_date(object, "next_solar_eclipse_end", next->end);
    json_add_text_or_null(object, "next_solar_eclipse_kind",
                          occultation_kind_name(next->occultation));
    add_number(object, "next_solar_eclipse_obscuration",
               occultation_obscuration(next->occultation));
    add_number(object, "next_solar_eclipse_central_seconds", round(next->central_seconds));
    add_number(object, "next_solar_eclipse_sun_altitude_deg", almanac->sun_altitude_at_eclipse);
}

void json_add_almanac(cJSON *object, const struct almanac *almanac)
{
    json_add_date(object, "utc", almanac->date);
    json_add_place(object, &almanac->place);
    add_sky(object, &almanac->sky);
    add_planets(object, &almanac->sphere);
    add_day(object, almanac->today);
    json_add_date(object, "next_sunrise", almanac->next_sunrise);
    json_add_date(object, "next_sunset", almanac->next_sunset);
    json_add_date(object, "next_moonrise", almanac->next_moonrise);
    json_add_date(object, "next_new_moon", almanac->next_new_moon);
    json_add_date(object, "next_full_moon", almanac->next_full_moon);

    struct shadow shadow = almanac->next_eclipse.shadow;
    json_add_date(object, "next_eclipse", almanac->next_eclipse.peak);
    json_add_text_or_null(object, "next_eclipse_kind",
                          eclipse_kind_name(shadow_eclipse_kind(shadow)));
    add_number(object, "next_eclipse_umbral_magnitude", shadow_umbral_magnitude(shadow));
    add_number(object, "next_eclipse_penumbral_magnitude", shadow_penumbral_magnitude(shadow));
    add_number(object, "next_eclipse_moon_altitude_deg", almanac->moon_altitude_at_eclipse);
    add_solar_eclipses(object, almanac);
}
