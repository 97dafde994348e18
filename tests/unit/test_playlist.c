#include "player/playlist.h"

#include <stdlib.h>

#include "scene/catalogue.h"

#include "unit.h"

static char *three[] = {"a", "b", "c"};
static const struct strings names = {three, COUNT(three)};

static void steps_wrap_both_ways(void **state)
{
    struct playlist playlist = {0};
    assert_false(playlist_loop(&playlist, &names, NULL));
    assert_string_equal(playlist_step(&playlist, -1), "c");
    assert_string_equal(playlist_step(&playlist, 1), "a");
    assert_string_equal(playlist_step(&playlist, 1), "b");
    assert_string_equal(playlist_step(&playlist, -1), "a");
    assert_string_equal(playlist_step(&playlist, -1), "c");
    playlist_finish(&playlist);
}

static void scenes_come_and_go_without_moving_the_place(void **state)
{
    static const struct {
        const char *showing, *fresh, *next;
        bool stays;
    } cases[] = {
        {"b", "a,aa,b,bb,c", "bb", true}, {"b", "b,c", "c", true},     {"b", "a,c", "c", false},
        {"b", "c,d", "c", false},         {"x", "a,b,c,d", "c", true}, {"x", "a,b,x,y", "y", true},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct playlist playlist = {0};
        struct strings fresh = {0};
        strings_split(&fresh, cases[i].fresh, ",");
        playlist_loop(&playlist, &names, "b");
        assert_int_equal(playlist_update(&playlist, &fresh, cases[i].showing), cases[i].stays);
        assert_string_equal(playlist_step(&playlist, 1), cases[i].next);
        strings_finish(&fresh);
        playlist_finish(&playlist);
    }
}

static void patterns_stand_for_the_scenes_that_are_not_named(void **state)
{
    struct catalogue_entry entries[] = {{"a*", .origin = ORIGIN_ADDED},
                                        {.name = "art-one"},
                                        {.name = "Art_two"},
                                        {"moon", .origin = ORIGIN_BUILT_IN},
                                        {.name = "sky [2]"}};
    const struct catalogue catalogue = {.entries = entries, .count = COUNT(entries)};
    static const char *const cases[][2] = {
        {"*", "a*,art-one,Art_two,moon,sky [2]"},
        {"art-*", "art-one,Art_two"},
        {"ART_T??", "Art_two"},
        {"a*,sky [2]", "a*,sky [2]"},
        {"moon,[ma]?*,art-one", "moon,a*,Art_two,art-one"},
        {"art-*,*-one,art-*", "art-one,Art_two"},
        {"moon,gone,moon,none-*", "moon,gone,moon"},
        {"added/*,built-in/*,folder/s*", "a*,moon,sky [2]"},
        {"[,art/*", ""},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct strings lists[2] = {{0}, {0}};
        strings_split(&lists[0], cases[i][0], ",");
        strings_split(&lists[1], cases[i][1], ",");
        struct strings expanded = catalogue_expand(&catalogue, &lists[0]);
        if (!strings_equal(&expanded, &lists[1]))
            fail_msg("%s is not %s", cases[i][0], cases[i][1]);
        strings_finish(&expanded);
        strings_finish(&lists[0]);
        strings_finish(&lists[1]);
    }
}

static void each_scene_gets_its_whole_time(void **state)
{
    struct playlist playlist = {0};
    assert_true(playlist_loop(&playlist, &names, "B"));
    assert_false(playlist_advance(&playlist, 9, 10));
    assert_true(playlist_advance(&playlist, 1, 10));
    assert_string_equal(playlist_step(&playlist, 1), "c");
    assert_false(playlist_advance(&playlist, 9, 10));
    playlist_finish(&playlist);
}

static void a_held_scene_stays_and_keeps_the_place(void **state)
{
    struct playlist playlist = {0};
    playlist_loop(&playlist, &names, "a");
    playlist_hold(&playlist, "b");
    playlist_hold(&playlist, "elsewhere");
    assert_false(playlist_advance(&playlist, 1e6, 10));
    assert_string_equal(playlist_step(&playlist, 1), "c");
    assert_false(playlist.looping);
    playlist_finish(&playlist);
}

/* The oracle has no index: it turns a ring of initials, so that the present one is at the front. */
struct ring {
    char letters[8];
    bool is_started, is_looping;
    int seconds;
};

static void turn(struct ring *ring, int times)
{
    size_t length = strlen(ring->letters);
    for (; times > 0; times--) {
        char first = ring->letters[0];
        memmove(ring->letters, ring->letters + 1, length - 1);
        ring->letters[length - 1] = first;
    }
}

static bool turn_to(struct ring *ring, char letter)
{
    const char *place = strchr(ring->letters, letter);
    if (place)
        turn(ring, (int)(place - ring->letters));
    ring->is_started |= place != NULL;
    return place;
}

static void loop_both(struct playlist *playlist, struct ring *ring, const char *showing,
                      unsigned short seed[3])
{
    *ring = (struct ring){.is_looping = true};
    struct strings chosen = {0};
    for (int count = 1 + (int)(nrand48(seed) % 6); chosen.count < count;) {
        char name[] = {(char)('a' + nrand48(seed) % 7), '\0'};
        if (strchr(ring->letters, *name))
            continue;
        ring->letters[chosen.count] = *name;
        strings_add(&chosen, name);
    }
    assert_int_equal(playlist_loop(playlist, &chosen, showing), showing && turn_to(ring, *showing));
    strings_finish(&chosen);
}

static void step_both(struct playlist *playlist, struct ring *ring, int direction)
{
    turn(ring, direction < 0 ? (int)strlen(ring->letters) - 1 : ring->is_started);
    ring->is_started = true;
    ring->seconds = 0;
    assert_int_equal(*playlist_step(playlist, direction), ring->letters[0]);
}

static void any_run_of_commands_agrees_with_a_ring(void **state)
{
    enum { DURATION = 10 };
    unsigned short seed[3] = {1, 2, 3};
    struct playlist playlist = {0};
    struct ring ring;
    loop_both(&playlist, &ring, NULL, seed);
    int timed_steps = 0;
    for (int round = 0; round < 20000; round++) {
        char name[] = {(char)('a' + nrand48(seed) % 7), '\0'};
        int command = (int)(nrand48(seed) % 12);
        if (command < 2) {
            loop_both(&playlist, &ring, command ? name : NULL, seed);
        } else if (command == 2) {
            playlist_hold(&playlist, name);
            turn_to(&ring, *name);
            ring.is_looping = false;
        } else if (command < 5) {
            step_both(&playlist, &ring, command == 3 ? 1 : -1);
        } else {
            int seconds = (int)(nrand48(seed) % 8);
            ring.seconds += seconds;
            bool is_due = ring.is_looping && ring.seconds >= DURATION;
            assert_int_equal(playlist_advance(&playlist, seconds, DURATION), is_due);
            if (is_due)
                step_both(&playlist, &ring, 1);
            timed_steps += is_due;
        }
    }
    assert_true(timed_steps > 500);
    playlist_finish(&playlist);
}

static void a_scene_that_is_listed_twice_is_shown_twice(void **state)
{
    static char *twice[] = {"a", "b", "a", "c"};
    struct playlist playlist = {0};
    playlist_loop(&playlist, &(struct strings){twice, COUNT(twice)}, NULL);
    for (int i = 0; i < 3 * COUNT(twice); i++)
        assert_string_equal(playlist_step(&playlist, 1), twice[i % COUNT(twice)]);
    playlist_finish(&playlist);
}

static void a_shuffle_never_repeats_a_scene_and_can_be_retraced(void **state)
{
    static char *many[] = {"a", "b", "c", "d", "e"};
    enum { STEPS = 600 };
    for (int count = 2; count <= COUNT(many); count++) {
        struct playlist playlist = {.seed = 1767225600};
        playlist_loop(&playlist, &(struct strings){many, count}, NULL);
        char shown[STEPS + 1] = "";
        int openings[COUNT(many)] = {0};
        for (int i = 0; i < STEPS; i++) {
            shown[i] = *playlist_step(&playlist, 1);
            assert_true(!i || shown[i] != shown[i - 1]);
            assert_null(memchr(shown + i - i % count, shown[i], i % count));
            openings[shown[i] - 'a'] += i % count == 0;
        }
        for (int i = 0; count > 2 && i < count; i++)
            assert_true(openings[i] > STEPS / count / count / 2);
        for (int i = STEPS - 2; i >= 0; i--)
            assert_int_equal(*playlist_step(&playlist, -1), shown[i]);
        playlist_finish(&playlist);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_wrap_both_ways),
        cmocka_unit_test(scenes_come_and_go_without_moving_the_place),
        cmocka_unit_test(patterns_stand_for_the_scenes_that_are_not_named),
        cmocka_unit_test(each_scene_gets_its_whole_time),
        cmocka_unit_test(a_held_scene_stays_and_keeps_the_place),
        cmocka_unit_test(any_run_of_commands_agrees_with_a_ring),
        cmocka_unit_test(a_scene_that_is_listed_twice_is_shown_twice),
        cmocka_unit_test(a_shuffle_never_repeats_a_scene_and_can_be_retraced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
