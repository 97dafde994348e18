/* The place that the time zone gives. */
#include "calendar/place.h"

#include "base/text.h"

#include "files.h"

static struct place place_in(const char *zone, const char *source)
{
    setenv("TZ", zone, true);
    struct place place = place_of_time_zone("");
    if (strcmp(place_source_name(place.source), source) != 0)
        fail_msg("'%s' gives %s", zone, place.note);
    return place;
}

static void the_zone_gives_its_city(void **state)
{
    static const struct {
        const char *zone, *city;
        struct location location;
    } cases[] = {
        {"Europe/Oslo", "Oslo", {59.9, 10.8}},
        {":Australia/Sydney", "Sydney", {-33.9, 151.2}},
        {"/usr/share/zoneinfo/posix/Asia/Tokyo", "Tokyo", {35.7, 139.7}},
        {"America/Buenos_Aires", "Buenos Aires", {-34.6, -58.4}},
        {"US/Eastern", "New York", {40.7, -74.0}},
        {"Asia/Calcutta", "Kolkata", {22.5, 88.4}},
        {"Europe/Kiev", "Kyiv", {50.4, 30.5}},
        {"GB", "London", {51.5, -0.13}},
        {"US/Central", "Chicago", {41.85, -87.65}},
        {"Arctic/Longyearbyen", "Longyearbyen", {78, 16}},
        {"Europe/Bratislava", "Bratislava", {48.15, 17.1}},
        {"America/Montreal", "Montreal", {45.5, -73.6}},
        {"America/Yellowknife", "Yellowknife", {62.45, -114.35}},
        {"Asia/Chungking", "Chongqing", {29.55, 106.6}},
        {"Europe/Belfast", "Belfast", {54.6, -5.9}},
        {"Iceland", "Reykjavik", {64.1, -21.9}},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct place place = place_in(cases[i].zone, "time zone");
        if (!text_starts_with(place.note, cases[i].city) ||
            !(fabs(place.location.latitude - cases[i].location.latitude) <= 0.1) ||
            !(fabs(place.location.longitude - cases[i].location.longitude) <= 0.1))
            fail_msg("'%s' gives %g,%g: %s", cases[i].zone, place.location.latitude,
                     place.location.longitude, place.note);
    }
}

static void a_zone_without_a_city_gives_a_guess_that_says_so(void **state)
{
    static const struct {
        const char *zone;
        bool is_north;
        double longitude;
    } cases[] = {
        {"UTC", true, 0},
        {"", true, 0},
        {"No/Where", true, 0},
        {"Etc/GMT+5", true, -75},
        {"Etc/GMT-14", true, -150},
        {"CET-1CEST,M3.5.0,M10.5.0/3", true, 15},
        {"AEST-10AEDT,M10.1.0,M4.1.0/3", false, 150},
        {"<+0530>-5:30", true, 82.5},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct place place = place_in(cases[i].zone, "guess");
        assert_contains(place.note, "a guess");
        assert_contains(place.note, "[location]");
        if ((place.location.latitude > 0) != cases[i].is_north ||
            place.location.longitude != cases[i].longitude)
            fail_msg("'%s' gives %g,%g", cases[i].zone, place.location.latitude,
                     place.location.longitude);
    }
}

static void a_damaged_table_of_zones_gives_no_place(void **state)
{
    static const struct {
        const char *position;
        enum place_source source;
    } cases[] = {
        {"+5130-00007", PLACE_OF_ZONE},
        {"+9930-00007", PLACE_GUESSED},
        {"+513-7", PLACE_GUESSED},
        {"here", PLACE_GUESSED},
    };
    setenv("TZDIR", work_folder, true);
    setenv("TZ", "Europe/London", true);
    for (int i = 0; i < COUNT(cases); i++) {
        AUTO_FREE char *line = xasprintf("GB\t%s\tEurope/London\n", cases[i].position);
        write_text("zone.tab", line);
        struct place place = place_of_time_zone("");
        if (place.source != cases[i].source)
            fail_msg("'%s' gives %s", cases[i].position, place.note);
    }
    unsetenv("TZDIR");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_zone_gives_its_city),
        cmocka_unit_test(a_zone_without_a_city_gives_a_guess_that_says_so),
        cmocka_unit_test(a_damaged_table_of_zones_gives_no_place),
    };
    return cmocka_run_group_tests(tests, enter_work_folder, remove_work_folder);
}
