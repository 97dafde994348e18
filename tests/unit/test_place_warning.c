#include "calendar/warnings.h"

#include <stdio.h>
#include <stdlib.h>

#include "calendar/zone.h"

#include "unit.h"

static bool warns(const char *zone, double latitude, double longitude, struct error *warning)
{
    setenv("TZ", zone, 1);
    struct place place = place_configured((struct location){latitude, longitude});
    return place_warning(&place, warning);
}

static void slips_are_named_with_what_was_meant(void **state)
{
    static const struct {
        const char *zone;
        struct location typed;
        const char *advice;
    } cases[] = {
        {"America/Denver", {39.7, 105}, "mean 'longitude = -105',"},
        {"America/New_York", {25.8, 80.2}, "mean 'longitude = -80.2',"},
        {"MST7", {39.7, 105}, "mean 'longitude = -105',"},
        {"Asia/Tokyo", {35.7, -139.7}, "mean 'longitude = 139.7',"},
        {"Atlantic/Reykjavik", {64.1, 21.9}, "mean 'longitude = -21.9',"},
        {"Australia/Sydney", {33.9, 151.2}, "mean 'latitude = -33.9',"},
        {"America/Sao_Paulo", {22.9, 43.2}, "mean 'latitude = -22.9' and 'longitude = -43.2',"},
        {"Europe/Berlin", {13.4, 52.5}, "mean 'latitude = 52.5' and 'longitude = 13.4',"},
        {"Europe/London", {34, -118}, "Europe/London; set the time zone"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct error warning;
        assert_true(
            warns(cases[i].zone, cases[i].typed.latitude, cases[i].typed.longitude, &warning));
        assert_contains(warning.text, cases[i].advice);
    }
}

static void places_far_from_their_zones_meridian_are_believed(void **state)
{
    static const struct {
        const char *zone;
        struct location place;
    } cases[] = {
        {"Asia/Shanghai", {39.5, 76}},
        {"Asia/Shanghai", {39.4, 73.6}},
        {"Asia/Shanghai", {48.4, 134.3}},
        {"Europe/Madrid", {42.9, -9.3}},
        {"Europe/Madrid", {41.4, 2.2}},
        {"Europe/Oslo", {70.4, 31.1}},
        {"Pacific/Kiritimati", {1.9, -157.4}},
        {"Pacific/Tarawa", {1.4, 173}},
        {"Pacific/Auckland", {-44, -176.5}},
        {"America/Adak", {52.9, 173.2}},
        {"America/Anchorage", {64.5, -165.4}},
        {"America/Sao_Paulo", {0, -51.1}},
        {"America/Nuuk", {77.5, -69.2}},
        {"Asia/Kolkata", {27.5, 95}},
        {"Europe/Moscow", {69, 33.1}},
        {"Pacific/Auckland", {-90, 0}},
        {"UTC", {-33.9, 151.2}},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct error warning;
        if (warns(cases[i].zone, cases[i].place.latitude, cases[i].place.longitude, &warning))
            fail_msg("%s", warning.text);
    }
}

static void every_zones_city_is_believed_and_its_mirror_is_not(void **state)
{
    FILE *table = fopen("/usr/share/zoneinfo/zone.tab", "re");
    assert_non_null(table);
    int count = 0;
    for (char line[256], zone[64]; fgets(line, sizeof line, table);) {
        struct location city;
        struct error warning;
        if (*line == '#' || sscanf(line, "%*s %*s %63s", zone) != 1)
            continue;
        free(zone_find_city(zone, &city));
        if (warns(zone, city.latitude, city.longitude, &warning))
            fail_msg("%s", warning.text);
        bool is_far_off = fabs(city.longitude) > 30 && fabs(city.longitude) < 150;
        if (is_far_off && city.latitude > -60 &&
            !(warns(zone, city.latitude, -city.longitude, &warning) &&
              strstr(warning.text, "mean")))
            fail_msg("%s, mirrored, gets '%s'", zone, warning.text);
        count++;
    }
    fclose(table);
    assert_true(count > 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slips_are_named_with_what_was_meant),
        cmocka_unit_test(places_far_from_their_zones_meridian_are_believed),
        cmocka_unit_test(every_zones_city_is_believed_and_its_mirror_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
