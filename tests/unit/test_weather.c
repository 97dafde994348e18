/* How the weather eases, how it ages when the clock cannot be trusted, and how snow lies. */
#include "weather/ease.h"
#include "weather/record.h"
#include "weather/report.h"
#include "weather/snow_cover.h"

#include "unit.h"

static struct weather report(const char *words)
{
    struct weather weather;
    assert_true(weather_parse(&weather, words, &(struct error){0}));
    return weather;
}

static void ease_to(struct weather_ease *ease, const char *words)
{
    struct weather weather = report(words);
    weather_ease_to(ease, &weather);
}

static struct weather_ease settled_at(const char *words)
{
    struct weather_ease ease = {0};
    ease_to(&ease, words);
    weather_ease_settle(&ease);
    return ease;
}

static void a_change_starts_gently_takes_minutes_and_then_ends(void **state)
{
    static const char *const starts[] = {"", "low=0"};
    for (int i = 0; i < COUNT(starts); i++) {
        struct weather_ease ease = settled_at(starts[i]);
        double cover[601] = {0};
        for (int second = 1; second < COUNT(cover); second++) {
            ease_to(&ease, "low=1"); /* a repeat must not hold it up */
            weather_ease_advance(&ease, 1);
            cover[second] = ease.uniforms[WEATHER_LOW].value;
            assert_near(cover[second] - cover[second - 1], 0.005, 0.005);
        }
        assert_true(cover[1] < 0.001 && cover[60] < 0.5 && cover[180] > 0.94 && cover[600] == 1);
    }
}

static void the_frame_rate_makes_no_difference(void **state)
{
    struct weather_ease fast = settled_at("rain=1");
    ease_to(&fast, "rain=9");
    struct weather_ease slow = fast;
    for (int frame = 0; frame < 60 * 60; frame++)
        weather_ease_advance(&fast, 1.0 / 60);
    weather_ease_advance(&slow, 60);
    assert_near(weather_ease_value(&fast, WEATHER_RAIN), weather_ease_value(&slow, WEATHER_RAIN),
                1e-9);
}

static void the_wind_turns_the_short_way_however_many_times_it_goes_round(void **state)
{
    static const char *const bearings[] = {"wind-from=100", "wind-from=220", "wind-from=340"};
    struct weather_ease ease = settled_at("wind-from=340");
    for (int turn = 0; turn < 30; turn++) {
        ease_to(&ease, bearings[turn % 3]);
        for (int second = 0; second < 600; second++) {
            double before = weather_ease_value(&ease, WEATHER_WIND_FROM);
            weather_ease_advance(&ease, 1);
            double step = remainder(weather_ease_value(&ease, WEATHER_WIND_FROM) - before, 360);
            assert_near(step, 0.6, 0.601);
        }
    }
    assert_near(weather_ease_value(&ease, WEATHER_WIND_FROM), 340, 0.01);
}

static void fog_thickens_by_ratios(void **state)
{
    struct weather_ease ease = settled_at("visibility=20000");
    ease_to(&ease, "visibility=200");
    weather_ease_advance(&ease, 64); /* half way */
    assert_near(weather_ease_value(&ease, WEATHER_VISIBILITY), 2000, 100);
}

static void a_value_expires_even_if_the_wall_clock_has_gone_back(void **state)
{
    struct weather rain = report("rain=2");
    struct weather_record record = {0};
    weather_record_take(&record, &rain, 0, (struct moment){2e9, 5000});
    /* The next boot has no clock. */
    weather_record_resume(&record, (struct moment){10, 10});
    assert_false(weather_record_expire(&record, (struct moment){20, WEATHER_LIFETIME}));
    assert_false(weather_record_is_stale(&record));
    assert_true(weather_record_expire(&record, (struct moment){20, WEATHER_LIFETIME + 10}));
    assert_true(weather_record_is_stale(&record));
}

static void snow_lies_and_melts_however_often_it_is_updated(void **state)
{
    static const struct {
        const char *night, *day; /* each lasts ten hours */
        double depth;
    } rows[] = {
        {"snow=1 temperature=-5", "snow=0 temperature=-5", 9.6},
        {"snow=1 temperature=-5", "temperature=5", 5.6},
        {"snow=1 temperature=-5", "temperature=5 rain=1", 2.6},
        {"snow=1 temperature=-5", "temperature=15", 0},
        {"snow=1", "", 6.4},
        {"snow=0.2 temperature=4", "temperature=-5", 0},
        {"rain=9 temperature=20", "snow=1 temperature=0", 9.8},
        {"snow=100", "", 28.2},
        {"snow-depth=10 temperature=20", "", 8.2},
        {"snow=1 snow-depth=0", "", 0},
        {"snow=1", "snow=1 snow-depth=80", 80},
    };
    static const int steps[] = {60, 36000};
    for (int i = 0; i < COUNT(rows); i++) {
        for (int j = 0; j < COUNT(steps); j++) {
            struct snow_cover cover = {0};
            struct weather weather = {0};
            for (int second = 0; second <= 72000; second += steps[j]) {
                weather = report(second < 36000 ? rows[i].night : rows[i].day);
                snow_cover_update(&cover, &weather, 5000 + second);
            }
            assert_int_equal(weather.has[WEATHER_SNOW_DEPTH], rows[i].depth > 0);
            assert_near(weather.values[WEATHER_SNOW_DEPTH], rows[i].depth, 1e-6);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_starts_gently_takes_minutes_and_then_ends),
        cmocka_unit_test(the_frame_rate_makes_no_difference),
        cmocka_unit_test(the_wind_turns_the_short_way_however_many_times_it_goes_round),
        cmocka_unit_test(fog_thickens_by_ratios),
        cmocka_unit_test(a_value_expires_even_if_the_wall_clock_has_gone_back),
        cmocka_unit_test(snow_lies_and_melts_however_often_it_is_updated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
