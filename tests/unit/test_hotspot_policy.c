/* The policy against a model of NetworkManager that never joins a network by itself, which is how
 * the real one behaves after a failed handshake. */
#include "hotspot/policy.h"

#include <stdlib.h>

#include "unit.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };

struct world {
    struct wifi_policy policy;
    struct wifi_facts facts;
    bool has_router, router_refuses, cannot_serve, cannot_scan, cannot_save, join_hangs;
    enum wifi_failure join_fails;
    double now, step_at, changes_at, scan_ends_at;
    enum wifi_link next_link;
    bool is_page_open;
    /* Since the last call of pass(). */
    int hotspot_seconds, card_seconds[WIFI_CARD_WELCOME + 1], steps, joins, drops;
};

static void change_link(struct world *world, enum wifi_link link, int seconds)
{
    world->drops += world->facts.link == LINK_HOTSPOT;
    world->facts.link = LINK_CHANGING;
    world->facts.has_unsaved = false;
    world->next_link = link;
    world->changes_at = world->now + seconds;
}

static void carry_out(struct world *world, enum wifi_action action)
{
    struct wifi_facts *facts = &world->facts;
    switch (action) {
    case DO_NOTHING:
        break;
    case DO_SCAN:
        assert_int_not_equal(facts->link, LINK_HOTSPOT);
        world->scan_ends_at = world->cannot_scan ? 0 : world->now + 3;
        break;
    case DO_TRY_SAVED:
        assert_in_range(world->policy.tries, 1, facts->saved_in_range);
        change_link(world, world->has_router && !world->router_refuses ? LINK_CONNECTED : LINK_IDLE,
                    8);
        break;
    case DO_RAISE_HOTSPOT:
        assert_int_not_equal(facts->link, LINK_CONNECTED);
        change_link(world, world->cannot_serve ? LINK_IDLE : LINK_HOTSPOT, 2);
        break;
    case DO_DISCONNECT:
        assert_int_not_equal(facts->link, LINK_CONNECTED);
        change_link(world, LINK_IDLE, 1);
        break;
    case DO_JOIN:
        change_link(world, world->join_fails ? LINK_IDLE : LINK_UNSAVED,
                    world->join_hangs ? DAY : 10);
        facts->has_unsaved = true;
        facts->failure = FAILURE_NONE;
        world->joins++;
        break;
    case DO_SAVE:
        assert_int_equal(facts->link, LINK_UNSAVED);
        facts->failure = world->cannot_save ? FAILURE_NOT_SAVED : FAILURE_NONE;
        if (!world->cannot_save) {
            facts->link = LINK_CONNECTED;
            facts->has_unsaved = false;
            facts->saved = 1;
        }
        break;
    }
}

/* Returns whether a device has changed its state. */
static bool move_on(struct world *world)
{
    struct wifi_facts *facts = &world->facts;
    enum wifi_link before = facts->link;
    world->now++;
    if (world->now == world->scan_ends_at) {
        facts->scanned_at = world->now;
        facts->saved_in_range = world->has_router && facts->saved;
    }
    if (facts->link == LINK_CHANGING && world->now >= world->changes_at) {
        facts->link = world->next_link;
        if (facts->has_unsaved && facts->link == LINK_IDLE) {
            facts->has_unsaved = false;
            facts->failure = world->join_fails;
        }
    }
    if (facts->link == LINK_CONNECTED && !world->has_router)
        facts->link = LINK_IDLE;
    return facts->link != before;
}

static void pass(struct world *world, int seconds)
{
    memset(world->card_seconds, 0, sizeof world->card_seconds);
    world->hotspot_seconds = world->steps = world->joins = world->drops = 0;
    for (int i = 0; i < seconds; i++) {
        if (world->is_page_open)
            wifi_policy_note_use(&world->policy, world->now);
        if (move_on(world) || !i || world->now >= world->step_at) {
            enum wifi_action action = wifi_policy_step(&world->policy, &world->facts, world->now);
            carry_out(world, action);
            world->facts.has_been_online |= world->policy.phase == PHASE_ONLINE;
            world->step_at = world->now + (action ? 1 : wifi_policy_pause(&world->policy));
            world->steps++;
        }
        world->hotspot_seconds += world->facts.link == LINK_HOTSPOT;
        world->card_seconds[world->policy.card]++;
    }
}

static struct world boot(int saved, bool has_router)
{
    return (struct world){
        wifi_policy_create((struct wifi_waits)WIFI_DEFAULT_WAITS),
        {.has_radio = true, .saved = saved, .has_been_online = saved > 0},
        .has_router = has_router,
        .now = 20,
    };
}

static void test_what_a_boot_shows(void **state)
{
    static const struct {
        const char *name;
        struct wifi_facts facts;
        bool has_router, cannot_serve, cannot_scan;
        enum wifi_card card;
        int least, most; /* seconds of that card in the first hour */
        bool has_hotspot;
    } rows[] = {
        {"new", {.has_radio = true}, .card = WIFI_CARD_SETUP, HOUR - 15, HOUR, true},
        {"scans never end",
         {.has_radio = true},
         .cannot_scan = true,
         WIFI_CARD_SETUP,
         HOUR - 30,
         HOUR,
         true},
        {"dismissed", {.has_radio = true, .is_dismissed = true}, .least = HOUR, HOUR, true},
        {"no radio", {0}, .least = HOUR, HOUR},
        {"no hotspot in the radio", {.has_radio = true}, .cannot_serve = true, .least = HOUR, HOUR},
        {"first cable", {.is_wired = true}, .card = WIFI_CARD_WELCOME, 120, 125},
        {"cable", {.is_wired = true, .has_been_online = true}, .least = HOUR, HOUR},
        {"Imager's", {.has_radio = true, .saved = 1}, true, .card = WIFI_CARD_WELCOME, 120, 125},
        {"usual",
         {.has_radio = true, .saved = 1, .has_been_online = true},
         true,
         .least = HOUR,
         HOUR},
        {"new router", {.has_radio = true, .saved = 1}, .card = WIFI_CARD_LOST, 600, 605, true},
        {"new router, dismissed",
         {.has_radio = true, .saved = 1, .is_dismissed = true},
         .least = HOUR,
         HOUR,
         true},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        struct world world = boot(0, rows[i].has_router);
        world.facts = rows[i].facts;
        world.cannot_serve = rows[i].cannot_serve;
        world.cannot_scan = rows[i].cannot_scan;
        pass(&world, HOUR);
        int shown = world.card_seconds[rows[i].card];
        int other = rows[i].card ? HOUR - shown - world.card_seconds[WIFI_CARD_NONE] : 0;
        if (shown < rows[i].least || shown > rows[i].most || other ||
            (world.hotspot_seconds > 0) != rows[i].has_hotspot)
            fail_msg("%s: %d s of its card, %d of others, and %d of hotspot", rows[i].name, shown,
                     other, world.hotspot_seconds);
    }
}

static void test_the_wait_at_boot_begins_when_the_radio_appears(void **state)
{
    struct world world = boot(1, false);
    world.facts.has_radio = false;
    pass(&world, HOUR);
    world.facts.has_radio = true;
    pass(&world, 2 * MINUTE);
    assert_int_equal(world.hotspot_seconds, 0);
    pass(&world, 20);
    assert_int_equal(world.policy.card, WIFI_CARD_LOST);
}

static void test_an_outage_of_any_length_needs_nobody_and_shows_nothing(void **state)
{
    static const int lengths[] = {5, MINUTE, 290, 310, 8 * MINUTE, HOUR, DAY, 14 * DAY};
    for (int i = 0; i < 2 * COUNT(lengths); i++) {
        int length = lengths[i / 2];
        struct world world = boot(1, true);
        pass(&world, HOUR);
        world.has_router = false;
        pass(&world, 1);
        world.has_router = world.router_refuses = i % 2;
        pass(&world, length);
        assert_int_equal(world.card_seconds[WIFI_CARD_NONE], length);
        if (length < 5 * MINUTE)
            assert_int_equal(world.hotspot_seconds, 0);
        if (length >= HOUR)
            assert_true(world.hotspot_seconds > 0.8 * length);

        world.has_router = true;
        world.router_refuses = false;
        int limit = length < 4 * MINUTE ? MINUTE : 4 * MINUTE;
        pass(&world, limit);
        assert_int_equal(world.facts.link, LINK_CONNECTED);
        assert_int_equal(world.card_seconds[WIFI_CARD_NONE], limit);
        pass(&world, HOUR);
        assert_in_range(world.steps, 1, 61);
    }
}

static void test_an_open_page_keeps_the_hotspot_for_a_quarter_of_an_hour(void **state)
{
    struct world world = boot(1, false);
    world.is_page_open = true;
    pass(&world, 3 * MINUTE);
    world.has_router = true;
    pass(&world, 14 * MINUTE);
    assert_int_equal(world.hotspot_seconds, 14 * MINUTE);
    pass(&world, MINUTE);
    assert_int_equal(world.facts.link, LINK_CONNECTED);
}

static void test_the_hotspot_is_dropped_only_to_look_again_or_for_a_cable(void **state)
{
    struct world world = boot(0, true);
    pass(&world, DAY);
    assert_int_equal(world.drops, 0);
    wifi_policy_scan(&world.policy, world.now);
    pass(&world, WIFI_REPLY_SECONDS - 1);
    assert_int_equal(world.drops, 0);
    pass(&world, MINUTE);
    assert_int_equal(world.drops, 1);
    assert_in_range(world.hotspot_seconds, MINUTE - 15, MINUTE - 5);
    assert_int_equal(world.card_seconds[WIFI_CARD_SETUP], MINUTE);

    world.facts.is_wired = true;
    pass(&world, 5);
    assert_int_equal(world.facts.link, LINK_IDLE);
    assert_int_equal(world.policy.card, WIFI_CARD_WELCOME);
}

static void test_the_outcomes_of_a_join(void **state)
{
    static const struct {
        int saved;
        enum wifi_failure fails, reported;
        bool cannot_save, hangs;
        enum wifi_link link;
        enum wifi_card card;
    } rows[] = {
        {0, .link = LINK_CONNECTED, WIFI_CARD_WELCOME},
        {1, .link = LINK_CONNECTED, WIFI_CARD_WELCOME},
        {0, FAILURE_PASSWORD, FAILURE_PASSWORD, .link = LINK_HOTSPOT, WIFI_CARD_FAILED},
        {1, FAILURE_PASSWORD, FAILURE_PASSWORD, .link = LINK_CONNECTED, WIFI_CARD_NONE},
        {0, .reported = FAILURE_NOT_SAVED, true, .link = LINK_HOTSPOT, WIFI_CARD_FAILED},
        {1, .reported = FAILURE_NOT_SAVED, true, .link = LINK_CONNECTED, WIFI_CARD_NONE},
        {0, .reported = FAILURE_OTHER, .hangs = true, LINK_HOTSPOT, WIFI_CARD_FAILED},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        struct world world = boot(rows[i].saved, true);
        world.join_fails = rows[i].fails;
        world.cannot_save = rows[i].cannot_save;
        world.join_hangs = rows[i].hangs;
        world.policy.waits.outage = 5; /* shorter than a join, which is no outage */
        pass(&world, HOUR + 30);
        wifi_policy_join(&world.policy, world.now);
        pass(&world, WIFI_REPLY_SECONDS - 1);
        assert_int_equal(world.joins, 0);
        assert_true(wifi_policy_is_joining(&world.policy));
        pass(&world, 130);
        assert_int_equal(world.joins, 1);
        assert_int_equal(world.facts.link, rows[i].link);
        assert_int_equal(world.policy.card, rows[i].card);
        assert_int_equal(world.policy.failure, rows[i].reported);
        assert_int_equal(world.facts.saved, rows[i].saved || !rows[i].reported);
        pass(&world, HOUR);
        assert_int_equal(world.policy.card, world.facts.saved ? WIFI_CARD_NONE : WIFI_CARD_SETUP);
    }
}

static void test_a_failed_join_on_a_cardless_hotspot_gives_its_reason_on_a_card(void **state)
{
    struct world world = boot(1, false);
    pass(&world, HOUR);
    world.join_fails = FAILURE_NOT_FOUND;
    wifi_policy_join(&world.policy, world.now);
    pass(&world, HOUR);
    assert_in_range(world.card_seconds[WIFI_CARD_FAILED], 590, 605);
}

static void test_a_failure_outlasts_the_old_networks_return_and_its_card_does_not(void **state)
{
    struct world world = boot(1, true);
    pass(&world, HOUR);
    world.join_fails = FAILURE_PASSWORD;
    wifi_policy_join(&world.policy, world.now);
    pass(&world, 2 * MINUTE);
    assert_int_equal(world.policy.failure, FAILURE_PASSWORD);
    world.has_router = false;
    pass(&world, HOUR);
    assert_int_equal(world.card_seconds[WIFI_CARD_NONE], HOUR);
}

static void test_a_join_that_worked_while_the_program_restarted_is_saved(void **state)
{
    struct world world = boot(0, true);
    world.facts.link = LINK_UNSAVED;
    world.facts.has_unsaved = true;
    pass(&world, 5);
    assert_int_equal(world.facts.saved, 1);
}

static void test_whatever_has_happened_it_ends_online_or_on_the_hotspot(void **state)
{
    for (unsigned round = 0; round < 300; round++) {
        unsigned seed = round;
        struct world world = boot((int)round % 2, true);
        for (int i = 0; i < 30; i++) {
            bool *switches[] = {&world.has_router,  &world.router_refuses, &world.cannot_serve,
                                &world.cannot_scan, &world.cannot_save,    &world.facts.is_wired,
                                &world.join_hangs,  &world.is_page_open};
            *switches[rand_r(&seed) % COUNT(switches)] ^= true;
            world.join_fails = rand_r(&seed) % 2 ? FAILURE_PASSWORD : FAILURE_NONE;
            int request = wifi_policy_is_joining(&world.policy) ? -1 : rand_r(&seed) % 4;
            if (request == 0)
                wifi_policy_join(&world.policy, world.now);
            if (request == 1)
                wifi_policy_scan(&world.policy, world.now);
            pass(&world, 1 + rand_r(&seed) % (i % 4 ? 15 : 400));
        }
        world.router_refuses = world.cannot_serve = world.cannot_scan = false;
        world.facts.is_wired = world.is_page_open = false;
        world.has_router = true;
        pass(&world, 10 * MINUTE);
        assert_int_equal(world.facts.link, world.facts.saved ? LINK_CONNECTED : LINK_HOTSPOT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_what_a_boot_shows),
        cmocka_unit_test(test_the_wait_at_boot_begins_when_the_radio_appears),
        cmocka_unit_test(test_an_outage_of_any_length_needs_nobody_and_shows_nothing),
        cmocka_unit_test(test_an_open_page_keeps_the_hotspot_for_a_quarter_of_an_hour),
        cmocka_unit_test(test_the_hotspot_is_dropped_only_to_look_again_or_for_a_cable),
        cmocka_unit_test(test_the_outcomes_of_a_join),
        cmocka_unit_test(test_a_failed_join_on_a_cardless_hotspot_gives_its_reason_on_a_card),
        cmocka_unit_test(test_a_failure_outlasts_the_old_networks_return_and_its_card_does_not),
        cmocka_unit_test(test_a_join_that_worked_while_the_program_restarted_is_saved),
        cmocka_unit_test(test_whatever_has_happened_it_ends_online_or_on_the_hotspot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
