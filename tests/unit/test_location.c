#include "calendar/coordinates.h"

#include <stdlib.h>

#include "unit.h"

static void locations_as_people_type_them(void **state)
{
    static const struct {
        const char *text;
        double latitude, longitude;
    } cases[] = {
        {"51.5,-0.13", 51.5, -0.13},
        {"-33.9,151.2", -33.9, 151.2},
        {" +51.5 ,  \u22120.13 ", 51.5, -0.13},
        {"51.5 -0.13", 51.5, -0.13},
        {"51,5", 51, 5},
        {"51 30", 51, 30},
        {"51,507 -0,128", 51.507, -0.128},
        {"51,5;-0,13", 51.5, -0.13},
        {"51,5, -0,13", 51.5, -0.13},
        {"51.5N 0.13W", 51.5, -0.13},
        {"33.9s151.2e", -33.9, 151.2},
        {"S 33.9 E 151.2", -33.9, 151.2},
        {"33.9 south, 151.2 east", -33.9, 151.2},
        {"0.13W 51.5N", 51.5, -0.13},
        {"51.5\u00b0 N, 0.13\u00b0 W", 51.5, -0.13},
        {"51\u00b030'N 0\u00b08'W", 51.5, -8 / 60.0},
        {"51\u00b030'36\"N 0\u00b07'48.0\"W", 51.51, -0.13},
        {"51\u00b0 30\u2032 36\u2033 N, 0\u00b0 7,8\u2032 W", 51.51, -0.13},
        {"51 30 36 N 0 7 48 W", 51.51, -0.13},
        {"-0\u00b030', -0:30", -0.5, -0.5},
        {"51.5\u202fN,\u200e 0.13\u2009W\u200b", 51.5, -0.13},
        {"-90,180", -90, 180},
        {"48.20849, 16.37208,", 48.20849, 16.37208},
        {"(48.20849, 16.37208)", 48.20849, 16.37208},
        {"[48,20849, 16,37208].", 48.20849, 16.37208},
        {"48,20849,16,37208", 48.20849, 16.37208},
        {"48.20849° N, 16.37208° E", 48.20849, 16.37208},
        {"48,20849° N, 16,37208° O", 48.20849, 16.37208},
        {"48°12'36.0\"N 16°22'12.0\"E", 48.21, 16.37},
        {"48°12’36”N 16°22´12´´E", 48.21, 16.37},
        {"N 48° 12.600 E 016° 22.200", 48.21, 16.37},
        {"N48.21E16.37", 48.21, 16.37},
        {"Coordinates: 48°12′36″N 16°22′12″E\ufeff / \ufeff48.21°N 16.37°E\ufeff / 48.21; 16.37",
         48.21, 16.37},
        {"47° 12′ 36″ nord, 1° 33′ 00″ ouest", 47.21, -1.55},
        {"23,55° S, 46,63° Oeste", -23.55, -46.63},
        {"25,97° S, 32,57° L", -25.97, 32.57},
        {"52,37 NB, 4,9 OL", 52.37, 4.9},
        {"33,9 Z 18,4 oost", -33.9, 18.4},
        {"59,3°N 18,1°Ö", 59.3, 18.1},
        {"48.21/16.37", 48.21, 16.37},
        {"48.21 / 16.37", 48.21, 16.37},
        {"48.21\u202f16.37", 48.21, 16.37},
        {"35.68，139.69", 35.68, 139.69},
        {"\u200f\u200e-\u200e33.9\u061c، \u2066151.2\u2069", -33.9, 151.2},
        {"\u201133.9, \u201470.7", -33.9, -70.7},
        {"Lat: 48.21, Long: 16.37", 48.21, 16.37},
        {"Longitude 3°42'W Latitude 40°24'N", 40.4, -3.7},
        {"lat=\"48.21\" lon=\"-16.37\"", 48.21, -16.37},
        {"{\"lat\": 48.21, \"lng\": 16.37}", 48.21, 16.37},
        {"Lat. 33º54'36\"S Lon. .5", -33.91, 0.5},
        {"geo:48,16", 48, 16},
        {"GEO:48.21,16.37,171;u=35", 48.21, 16.37},
        {"geo:-33.9,151.2?z=15", -33.9, 151.2},
        {"geo:0,0?q=48.21,16.37(Home)", 48.21, 16.37},
        {"https://www.openstreetmap.org/#map=15/48.21/16.37&layers=C", 48.21, 16.37},
        {"https://www.openstreetmap.org/?mlat=48.21&mlon=16.37#map=5/40/10", 48.21, 16.37},
        {"https://www.openstreetmap.org/query?lat=48.21&lon=16.37", 48.21, 16.37},
        {"https://www.google.com/maps/@48.21,16.37,15z", 48.21, 16.37},
        {"https://www.google.com/maps/place/London/@51,-1,9z/data=!8m2!3d51.5!4d-0.13!16z", 51.5,
         -0.13},
        {"https://maps.apple.com/?sll=1,2&ll=48.21%2C16.37&q=Pin", 48.21, 16.37},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct location location = {0};
        struct error error;
        if (!parse_location(cases[i].text, &location, &error))
            fail_msg("%s", error.text);
        assert_near(location.latitude, cases[i].latitude, 1e-9);
        assert_near(location.longitude, cases[i].longitude, 1e-9);
    }
}

static void what_is_no_location_is_refused_with_an_example(void **state)
{
    static const char *const cases[] = {
        "",
        "London",
        "51.5",
        "51.5,",
        "151.2,-33.9",
        "0,181",
        "51N 10S",
        "-33S 1E",
        "nan,nan",
        "1.5,2.5,3.5",
        "51\u00b060'N 0W",
        "51.5\u00b030'N 0W",
        "51,5,7",
        "1.5e2",
        "50,1 S 14,4 V",
        "geo:0,0?q=Vienna",
        "geo:91,0",
        "lat 48.2",
        "lat 16E lon 48N",
        "https://maps.app.goo.gl/x1y2",
        "https://example.org/48/16",
        "Longitude: 16.4, 48.2",
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct location location = {1, 2};
        struct error error;
        if (parse_location(cases[i], &location, &error))
            fail_msg("'%s' was accepted", cases[i]);
        assert_contains(error.text, "51.5,-0.13");
        assert_true(location_equal(location, (struct location){1, 2}));
    }
}

static void each_coordinate_has_its_own_range_and_letters(void **state)
{
    struct error error;
    struct coordinates value = {0};
    assert_true(parse_latitude("33,925 S", &value, &error));
    assert_near(value.location.latitude, -33.925, 1e-9);
    assert_true(parse_longitude("151.2E", &value, &error));
    assert_near(value.location.longitude, 151.2, 1e-9);
    assert_false(parse_latitude("151.2", &value, &error));
    assert_contains(error.text, "-90 to 90");
    assert_false(parse_latitude("0.13W", &value, &error));
    assert_false(parse_latitude("16,4 O", &value, &error));
    assert_false(parse_longitude("51N", &value, &error));
}

static void an_o_is_on_the_right_side_or_is_refused(void **state)
{
    static const struct {
        const char *text, *zone, *language;
        double longitude; /* NAN if it is refused */
    } cases[] = {
        {"48,2 N 16,4 O", "UTC", "C", 16.4}, /* Vienna, or the open Atlantic */
        {"48,2 N 16,4 O", "Europe/Madrid", "es_ES.UTF-8", 16.4},
        {"50,9 N 7 O", "Europe/Berlin", "en_GB.UTF-8", 7},
        {"52,4 N 4,9 O", "Europe/Amsterdam", "C", 4.9},
        {"50,9 N 7 O", "UTC", "de_DE.UTF-8", 7},
        {"47,2 N 1,55 O", "Europe/Paris", "C", -1.55},
        {"40,4 N 3,7 O", "Europe/Madrid", "C", -3.7},
        {"38,7 N 9,1 O", "Portugal", "C", -9.1},
        {"28,5 N 16,3 O", "Atlantic/Canary", "C", -16.3},
        {"40,7 N 74 O", "Europe/Rome", "it_IT.UTF-8", -74},
        {"19,4 N 99,1 O", "America/Mexico_City", "C", -99.1},
        {"26,9 S 49,1 O", "America/Sao_Paulo", "de_DE.UTF-8", -49.1},
        {"13,8 N 100,5 O", "Asia/Bangkok", "C", 100.5},
        {"51,5 N 0 O", "UTC", "C", 0},
        {"50,9 N 7 O", "UTC", "C", NAN},
        {"53,5 N 10 O", "Europe/London", "en_GB.UTF-8", NAN},
        {"39,6 N 2,6 O", "Europe/Madrid", "de_DE.UTF-8", NAN},
        {"40,4 N 3,7 O", "Europe/Berlin", "es_ES.UTF-8", NAN},
        {"40,4 N 3,7 O", "Europe/Helsinki", "C", NAN},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        setenv("TZ", cases[i].zone, true);
        setenv("LC_ALL", cases[i].language, true);
        struct location location = {NAN, NAN};
        struct error error;
        if (!parse_location(cases[i].text, &location, &error))
            assert_contains(error.text, "E for east, or");
        if (isnan(cases[i].longitude) ? !isnan(location.longitude)
                                      : location.longitude != cases[i].longitude)
            fail_msg("'%s' in %s gives %g", cases[i].text, cases[i].zone, location.longitude);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(locations_as_people_type_them),
        cmocka_unit_test(what_is_no_location_is_refused_with_an_example),
        cmocka_unit_test(an_o_is_on_the_right_side_or_is_refused),
        cmocka_unit_test(each_coordinate_has_its_own_range_and_letters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
