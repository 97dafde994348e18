#include "sky/camera.h"
#include "unit.h"

enum { STEP = 60 };

static const double NEW_YEAR_2026 = 1767225600;
static const struct location PLACES[] = {{51.5, -0.13}, {-33.9, 151.2}, {1.3, 103.8}, {78.2, 15.6}};

static double degrees_from(struct camera camera, struct vector direction)
{
    return fabs(remainder(90 - vector_longitude(direction) - camera.azimuth, 360));
}

static void the_targets_turn_as_the_sky_does(void **state)
{
    for (int i = 0; i < COUNT(PLACES); i++) {
        struct camera_targets turned = camera_targets_turned(
            camera_targets_from((struct viewpoint){NEW_YEAR_2026, PLACES[i]}), 7200);
        struct camera_targets later =
            camera_targets_from((struct viewpoint){NEW_YEAR_2026 + 7200, PLACES[i]});
        assert_true(degrees(vector_angle(turned.sun, later.sun)) < 0.1);
        assert_true(degrees(vector_angle(turned.moon, later.moon)) < 2);
    }
}

/* A month of nights, in which it must also see every dawn and dusk. */
static void it_turns_slowly_and_keeps_up_with_the_sun_and_moon(void **state)
{
    for (int i = 0; i < 2; i++) {
        struct camera camera =
            camera_settled(camera_targets_from((struct viewpoint){NEW_YEAR_2026, PLACES[i]}));
        int moonlit = 0;
        int found = 0;
        for (int hour = 0; hour < 30 * 24; hour++) {
            struct camera_targets targets =
                camera_targets_from((struct viewpoint){NEW_YEAR_2026 + 3600.0 * hour, PLACES[i]});
            if (fabs(vector_latitude(targets.sun) - 15) < 18)
                assert_true(degrees_from(camera, targets.sun) < 5);
            bool is_moonlit =
                vector_latitude(targets.sun) < -30 && vector_latitude(targets.moon) > 10;
            moonlit += is_moonlit;
            found += is_moonlit && degrees_from(camera, targets.moon) < 5;
            for (int second = STEP; second <= 3600; second += STEP) {
                struct camera next =
                    camera_turned(camera, camera_targets_turned(targets, second), STEP);
                assert_true(fabs(remainder(next.azimuth - camera.azimuth, 360)) < 1.3);
                assert_true(fabs(next.altitude - camera.altitude) < 0.7);
                camera = next;
            }
        }
        assert_true(moonlit > 20 && found > 0.85 * moonlit);
    }
}

static void a_fresh_start_looks_where_a_long_run_would(void **state)
{
    for (int i = 0; i < COUNT(PLACES); i++) {
        struct viewpoint viewpoint = {NEW_YEAR_2026, PLACES[i]};
        struct camera camera = camera_settled(camera_targets_from(viewpoint));
        int agreements = 0;
        for (int hour = 0; hour < 3 * 24; hour++, viewpoint.date += 3600) {
            struct camera_targets targets = camera_targets_from(viewpoint);
            agreements +=
                fabs(remainder(camera_settled(targets).azimuth - camera.azimuth, 360)) < 5;
            for (int second = STEP; second <= 3600; second += STEP)
                camera = camera_turned(camera, camera_targets_turned(targets, second), STEP);
        }
        assert_true(agreements > 65);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_targets_turn_as_the_sky_does),
        cmocka_unit_test(it_turns_slowly_and_keeps_up_with_the_sun_and_moon),
        cmocka_unit_test(a_fresh_start_looks_where_a_long_run_would),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
