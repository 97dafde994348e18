/* The sun and the moon, as the JSON gives them, against the reference table. Run it from the top of
 * the repository. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "calendar/date.h"
#include "sky/json.h"

#include "unit.h"

/* The table's columns after the date, in order. */
static const struct {
    const char *key;
    double tolerance;
} columns[] = {
    {"latitude", 0},
    {"longitude", 0},
    {"illuminated_fraction", 0.0005},
    {"moon_altitude_deg", 0.03},
    {"moon_azimuth_deg", 0.1},
    {"sun_altitude_deg", 0.03},
    {"sun_azimuth_deg", 0.1},
    {"bright_limb_pa_deg", 0.1},
    {"parallactic_angle_deg", 0.1},
    {"libration_lon_deg", 0.05},
    {"libration_lat_deg", 0.05},
    {"distance_km", 100},
};

enum { LATITUDE, LONGITUDE, FRACTION, BRIGHT_LIMB = 7 };

/* A moon that is all but new or full has hardly any bright side. */
static double tolerance_of(int column, const double *row)
{
    bool is_new_or_full = row[FRACTION] <= 0.01 || row[FRACTION] >= 0.99;
    return column == BRIGHT_LIMB && is_new_or_full ? 0.5 : columns[column].tolerance;
}

static void check_row(char *line)
{
    const char *utc = strsep(&line, ",");
    double row[COUNT(columns)];
    for (int i = 0; i < COUNT(columns); i++)
        row[i] = strtod(strsep(&line, ","), NULL);

    struct almanac almanac = {.place =
                                  place_given((struct location){row[LATITUDE], row[LONGITUDE]})};
    struct error error;
    assert_true(parse_date(utc, &almanac.date, &error));
    almanac.sky = sky_from((struct viewpoint){almanac.date, almanac.place.location});
    cJSON *found = cJSON_CreateObject();
    json_add_almanac(found, &almanac);

    assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(found, "utc")), utc);
    for (int i = 0; i < COUNT(columns); i++) {
        double off = cJSON_GetNumberValue(cJSON_GetObjectItem(found, columns[i].key)) - row[i];
        if (text_ends_with(columns[i].key, "_deg"))
            off = remainder(off, 360);
        if (!(fabs(off) <= tolerance_of(i, row)))
            fail_msg("%s: %s is out by %g", utc, columns[i].key, off);
    }
    cJSON_Delete(found);
}

static void every_row_of_the_reference_table(void **state)
{
    struct error error;
    AUTO_FREE char *table = text_read_file("tests/data/ephemeris.csv", &error);
    if (!table)
        fail_msg("%s", error.text);
    char *rest = table;
    strsep(&rest, "\n"); /* the headings */
    int count = 0;
    for (; rest && *rest; count++)
        check_row(strsep(&rest, "\n"));
    assert_int_equal(count, 400);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_row_of_the_reference_table)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
