#include "scene/show.h"
#include "weather/report.h"

#include "unit.h"

static const struct conditions LONDON = {.viewpoint = {1767225600, {51.5, 0}}};

static void the_sky_rests_until_it_is_read_and_then_moves_once_a_second(void **state)
{
    struct feeds feeds = {0};
    int count = 0;
    feeds_set(&feeds, &LONDON);
    feeds_advance(&feeds, 5);
    assert_null(feeds_find(&feeds, "u_sunny", &count));
    assert_false(feeds_use_viewpoint(&feeds));

    const float *azimuth = feeds_find(&feeds, "u_sun_azimuth", &count);
    assert_int_equal(count, 1);
    int changes = 0;
    for (int frame = 0; frame < 10 * 32; frame++) {
        float before = *azimuth;
        feeds_advance(&feeds, 1.0 / 32);
        changes += *azimuth != before;
    }
    assert_int_equal(changes, 10);
    feeds_finish(&feeds);
}

static void only_a_scene_that_reads_the_sky_is_put_out_of_step_by_the_clock(void **state)
{
    struct feeds feeds = {0};
    struct conditions later = LONDON;
    int count;
    feeds_set(&feeds, &later);
    feeds_find(&feeds, "u_weather_rain", &count);
    later.viewpoint.date += 61;
    assert_false(feeds_are_out_of_step(&feeds));
    feeds_find(&feeds, "u_moon_phase", &count);
    assert_false(feeds_are_out_of_step(&feeds));
    later.viewpoint.date += 61;
    assert_true(feeds_are_out_of_step(&feeds));
    feeds_advance(&feeds, 2);
    assert_false(feeds_are_out_of_step(&feeds));
    feeds_finish(&feeds);
}

static void every_feed_is_declared_to_shaders(void **state)
{
    const char *name = "";
    const char *type = "";
    for (int i = 0; feeds_describe_uniform(i, &name, &type); i++)
        assert_true(feeds_have_uniform(name));
    assert_string_equal(name, "u_weather_temperature_known");
    assert_string_equal(type, "float");
}

static void the_weather_reaches_a_playing_scene_unless_it_is_paused(void **state)
{
    struct scene scene = {.references = 1};
    struct show show;
    show_init(&show, 0);
    show_propose(&show, playback_create(&scene, NULL, 0));
    show_accept(&show, 0);
    struct uniform_source source;
    assert_true(playback_find_uniform(show.current, "u_weather_temperature", &source));
    assert_int_equal(source.count, 1);
    assert_near(*source.now, weather_kinds[WEATHER_TEMPERATURE].calm, 0);

    struct weather frost;
    assert_true(weather_parse(&frost, "temperature=-5", &(struct error){0}));
    weather_ease_to(&show.conditions.weather, &frost);
    show.paused = true;
    show_advance(&show, 3600);
    assert_near(*source.now, weather_kinds[WEATHER_TEMPERATURE].calm, 0);
    show.paused = false;
    show_advance(&show, 3600);
    assert_near(*source.now, -5, 0);
    show_finish(&show);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sky_rests_until_it_is_read_and_then_moves_once_a_second),
        cmocka_unit_test(only_a_scene_that_reads_the_sky_is_put_out_of_step_by_the_clock),
        cmocka_unit_test(every_feed_is_declared_to_shaders),
        cmocka_unit_test(the_weather_reaches_a_playing_scene_unless_it_is_paused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
