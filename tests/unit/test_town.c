/* Towns by name, and places with their time zones. */
#include "calendar/place_name.h"

#include <fnmatch.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "calendar/coordinates.h"
#include "calendar/date.h"

#include "unit.h"

#define USA ", United States of America"
#define LEEDS "Leeds, England, United Kingdom"

static struct gazetteer gazetteer;

static void names_are_read_as_people_type_them(void **state)
{
    static const char *const cases[][2] = {
        {"Leeds", LEEDS},
        {"  LEEDS ,uk. ", LEEDS},
        {"Leeds\u00a0England", LEEDS},
        {"Le\u00adeds\u200b", LEEDS},
        {"\uff2c\uff45\uff45\uff44\uff53", LEEDS},
        {"Leeds, Vereinigtes Königreich", LEEDS},
        {"Leeds (UK)", LEEDS},
        {"London", "London, England, United Kingdom"},
        {"London ON", "London, Ontario, Canada"},
        {"Springfield, Illinois", "Springfield, Illinois" USA},
        {"Springfield IL", "Springfield, Illinois" USA},
        {"springfield il usa", "Springfield, Illinois" USA},
        {"Paris, TX", "Paris, Texas" USA},
        {"Paris", "Paris, *France"},
        {"Paris, France", "Paris, *France"},
        {"Sao Paulo", "São Paulo, Brazil"},
        {"SÃO PAULO", "São Paulo, Brazil"},
        {"Sa\u0303o Paulo", "São Paulo, Brazil"},
        {"Zürich", "Z*rich, *Switzerland"},
        {"Zurich, Zurich", "Z*rich, *Switzerland"},
        {"st louis", "St*Louis, Missouri" USA},
        {"Saint Louis, MO", "St*Louis, Missouri" USA},
        {"Ft. Worth", "Fort Worth, Texas" USA},
        {"Washington, D.C.", "Washington*District of Columbia" USA},
        {"New York City", "New York*" USA},
        {"stoke on trent", "Stoke-on-Trent, England, United Kingdom"},
        {"Frankfurt", "Frankfurt am Main, *Germany"},
        {"Lodz", "*, Poland"},
        {"İSTANBUL", "Istanbul, T*"},
        {"München", "Munich, Bavaria, Germany"},
        {"Muenchen, Bayern", "Munich, Bavaria, Germany"},
        {"Köln", "Cologne, *Germany"},
        {"Wien", "Vienna, Austria"},
        {"Roma", "Rome, Lazio, Italy"},
        {"москва", "Moscow, Russia"},
        {"東京", "Tokyo, Japan"},
        {"서울", "Seoul, *Korea"},
        {"Newcastle NSW", "Newcastle, New South Wales, Australia"},
        /* A later edition of the data may rename a region, or a country. */
        {"Leeds, Northumbria, United Kingdom", LEEDS},
        {"Springfield, Illinois, Thirteen Colonies", "Springfield, Illinois" USA},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct place place;
        struct error error;
        if (!parse_place(cases[i][0], &place, &error))
            fail_msg("%s", error.text);
        if (fnmatch(cases[i][1], place.town, 0) != 0)
            fail_msg("'%s' gave %s", cases[i][0], place.town);
    }
}

static void a_refusal_says_what_may_have_been_meant(void **state)
{
    static const char *const cases[][2] = {
        {"Springfield", "more than one*\"Springfield, Illinois" USA "\"*"},
        {"Springfield, US", "more than one*Missouri*Oregon*"},
        {"Vienne", "more than one*Austria*France*"},
        {"Vincent, CA", "more than one*(34.50N 118.12W)\"*"},
        {"Leds", "unknown town 'Leds' (did you mean \"" LEEDS "\"*nearby*latitude*"},
        {"Eleds", "unknown*" LEEDS "*"},
        {"Lleeds", "unknown*" LEEDS "*"},
        {"Keeds", "unknown*" LEEDS "*"},
        {"Leeds LS1 4AP", "unknown*" LEEDS "*"},
        {"Edinborough", "unknown*mean \"Edinburgh, *"},
        {"Sprngfield, Ohio", "unknown*mean \"Springfield, Ohio*"},
        /* A small town is never taken for its namesake in another region. */
        {"Leeds, Alabama", "unknown*"},
        {"Boston, Georgia, USA", "unknown*"},
        {"Portland, Mainee, USA", "unknown*"},
        {"Xyzzy", "unknown town 'Xyzzy'; most towns of under 15,000 people are missing*"},
        {"", "unknown town*"},
        {", ,", "unknown town*"},
        {"Le\377ds", "unknown town*"},
        {"91, 0", "*is not a latitude*"},
        {"https://maps.example/Leeds", "*is not a latitude*"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct place place = {0};
        struct error error;
        if (parse_place(cases[i][0], &place, &error))
            fail_msg("'%s' gave %s", cases[i][0], place.town);
        if (fnmatch(cases[i][1], error.text, 0) != 0)
            fail_msg("%s", error.text);
        assert_string_equal(place.note, "");
    }
}

static void a_search_matches_as_one_types(void **state)
{
    static const char *const cases[][2] = {
        {"lond", "London, England*"},
        {"Leed", LEEDS},
        {"Leeds,", LEEDS},
        {"Leeds, Eng", LEEDS},
        {"Leeds, England, Un", LEEDS},
        {"san", "San*"},
        {"Wien", "Vienna*"},
        {"Bath", "Bath, England*"},
        {"springfield o", "Springfield, O*"},
        {"springfield, te", "Springfield, Tennessee*"},
        {"san fr", "San Francisco, California*"},
        {"Münc", "Munich*"},
        {"Edinbrugh", "Edinburgh*"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct towns towns = town_search(&gazetteer, cases[i][0]);
        struct town town = town_at(&gazetteer, towns.items[0]);
        if (!towns.count || fnmatch(cases[i][1], town.full_name, 0) != 0)
            fail_msg("'%s' gave %d, first %s", cases[i][0], towns.count, town.full_name);
    }
    assert_int_equal(town_search(&gazetteer, "s").count, TOWN_RESULT_LIMIT);
    assert_int_equal(town_search(&gazetteer, "?").count, 0);
}

static void every_towns_full_name_means_that_town(void **state)
{
    assert_true(gazetteer.header->town_count > 20000);
    for (int i = 0; i < (int)gazetteer.header->town_count; i++) {
        struct town town = town_at(&gazetteer, i);
        struct location location;
        struct error error;
        struct towns found;
        if (town_find(&gazetteer, town.full_name, &found) != TOWN_FOUND || found.items[0] != i ||
            town_search(&gazetteer, town.full_name).items[0] != i ||
            (strpbrk(town.full_name, "0123456789") &&
             parse_location(town.full_name, &location, &error)))
            fail_msg("%s means something else", town.full_name);
    }
}

static void every_towns_zone_is_installed(void **state)
{
    bool *is_checked = xcalloc(gazetteer.header->text_size, 1);
    for (uint32_t i = 0; i < gazetteer.header->town_count; i++) {
        uint32_t offset = gazetteer.towns[i].zone;
        char zone[ZONE_NAME_SIZE];
        struct error error;
        if (!is_checked[offset] && !parse_zone(gazetteer.text + offset, zone, &error))
            fail_msg("%s", error.text);
        is_checked[offset] = true;
    }
    free(is_checked);
}

static void a_pair_takes_the_zone_of_a_town_nearby(void **state)
{
    static const struct {
        const char *machine, *text, *written, *zone, *note;
    } cases[] = {
        {"UTC", "53°48'N 1°33'W", "53.8, -1.55", "Europe/London", "near " LEEDS},
        {"Europe/London", "geo:50.95,1.86", "50.95, 1.86", "Europe/Paris", "near Calais*"},
        {"UTC", "-16.8, -179.99", "-16.8, -179.99", "Pacific/Fiji", "near *Fiji"},
        /* A village in Portugal, whose nearest town is in Spain. */
        {"UTC", "37.3, -7.5", "37.3, -7.5", "Europe/Madrid", "near *Spain"},
        {"Europe/Lisbon", "37.3, -7.5", "37.3, -7.5", "Europe/Lisbon", "near *Spain"},
        {"Asia/Tokyo", "-50, -130", "-50.0, -130.0", "", "from *"},
        /* New York without its minus sign. Brussels is no slip from Devon, nor Cape Town from
           anywhere. */
        {"America/New_York", "40.7, 74.0", "40.7, 74.0", "", "near *Kyrgyzstan"},
        {"Europe/London", "50.85, 4.35", "50.85, 4.35", "Europe/Brussels", "near *"},
        {"Europe/London", "-33.9, 18.4", "-33.9, 18.4", "Africa/Johannesburg", "near *"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        setenv("TZ", cases[i].machine, true);
        struct place place;
        struct error error;
        assert_true(parse_place(cases[i].text, &place, &error));
        AUTO_FREE char *written = place_write(&place);
        assert_string_equal(written, cases[i].written);
        assert_string_equal(place.zone, cases[i].zone);
        assert_string_equal(place.town, "");
        if (fnmatch(cases[i].note, place.note, 0) != 0)
            fail_msg("%s", place.note);
    }
}

static void a_zone_is_a_name_and_never_a_path(void **state)
{
    static const char *const good[][2] = {{"Europe/London", "Europe/London"},
                                          {"america/new york", "America/New_York"},
                                          {"utc", "UTC"}};
    static const char *const bad[] = {"",
                                      "Europe",
                                      "Europe/",
                                      "Europe//London",
                                      "Mars/Olympus",
                                      "/etc/localtime",
                                      ":UTC",
                                      "../zoneinfo/UTC",
                                      "Etc/../UTC",
                                      "localtime",
                                      "zone.tab",
                                      "leapseconds",
                                      "right/UTC",
                                      "EST5"};
    char zone[ZONE_NAME_SIZE];
    struct error error;
    for (int i = 0; i < COUNT(good); i++) {
        assert_true(parse_zone(good[i][0], zone, &error));
        assert_string_equal(zone, good[i][1]);
    }
    for (int i = 0; i < COUNT(bad); i++)
        if (parse_zone(bad[i], zone, &error))
            fail_msg("'%s' gave %s", bad[i], zone);
}

/* Another thread may be reading the environment, so its array must stay as it is. */
static void a_zone_is_taken_up_and_given_back_in_place(void **state)
{
    for (int has_variable = 0; has_variable < 2; has_variable++) {
        has_variable ? setenv("TZ", "America/Lima", true) : unsetenv("TZ");
        zone_use("");
        char **array = environ;
        AUTO_FREE char *machine = zone_name();
        long offset = date_local(1e9).tm_gmtoff;
        zone_use("Asia/Tokyo");
        assert_int_equal(date_local(1e9).tm_gmtoff, 9 * 3600);
        zone_use("Asia/Kathmandu");
        assert_true(place_standard_offset("Europe/Paris") == 1);
        assert_int_equal(date_local(1e9).tm_gmtoff, 345 * 60);
        AUTO_FREE char *meanwhile = zone_name();
        assert_string_equal(meanwhile, machine);
        zone_use("");
        assert_int_equal(date_local(1e9).tm_gmtoff, offset);
        assert_int_equal(getenv("TZ") != NULL, has_variable);
        assert_ptr_equal(environ, array);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_read_as_people_type_them),
        cmocka_unit_test(a_refusal_says_what_may_have_been_meant),
        cmocka_unit_test(a_search_matches_as_one_types),
        cmocka_unit_test(every_towns_full_name_means_that_town),
        cmocka_unit_test(every_towns_zone_is_installed),
        cmocka_unit_test(a_pair_takes_the_zone_of_a_town_nearby),
        cmocka_unit_test(a_zone_is_a_name_and_never_a_path),
        cmocka_unit_test(a_zone_is_taken_up_and_given_back_in_place),
    };
    struct error error;
    if (!gazetteer_open(&gazetteer, &error)) {
        print_error("%s\n", error.text);
        return EXIT_FAILURE;
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
