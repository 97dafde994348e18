/* The TV's remote, with a real player, schedule and event loop, and no screen. */
#include "daemon/remote_control.h"

#include "base/clock.h"
#include "sky/daylight.h"

#include "player_rig.h"

struct room {
    struct rig rig;
    sd_event *loop;
    struct server server;
    struct events events;
    struct dispatcher dispatcher;
    struct scheduler scheduler;
    struct screens screens;
    struct timer pause_timer;
    struct requests parts;
};

static void ignore(void *context)
{
}

static int start(void **state)
{
    static struct room room;
    room = (struct room){
        .events.server = &room.server,
        .dispatcher = {.player = &room.rig.player, .events = &room.events},
        .parts = {.server = &room.server,
                  .player = &room.rig.player,
                  .dispatcher = &room.dispatcher,
                  .scheduler = &room.scheduler,
                  .screens = &room.screens,
                  .pause_timer = &room.pause_timer},
    };
    *state = &room;
    assert_true(sd_event_new(&room.loop) >= 0);
    struct player_config config = {.playlist = {(char *[]){"z"}, 1}, .duration = DURATION};
    rig_start(&room.rig, &(struct files){.kinds[SCENES - 1] = GOOD}, &config, NULL);
    scheduler_init(&room.scheduler, room.loop, &(struct schedule){.brightness = 1},
                   &(struct place){.location = {10, 100}}, (struct manual){0}, ignore, ignore,
                   NULL);
    remote_control_init(&room.parts, room.loop);
    return 0;
}

static int finish(void **state)
{
    struct room *room = *state;
    timer_finish(&room->pause_timer);
    scheduler_finish(&room->scheduler);
    rig_finish(&room->rig);
    sd_event_unref(room->loop);
    return 0;
}

static bool is_set(const struct timer *timer)
{
    return sd_event_source_get_enabled(timer->source, NULL) > 0;
}

static void its_pause_ends_at_the_next_sunrise(void **state)
{
    struct room *room = *state;
    double date = clock_wall();
    double monotonic = clock_monotonic();
    remote_control_press(&room->parts, REMOTE_OK);
    assert_true(room->rig.player.show.paused && is_set(&room->pause_timer));

    uint64_t microseconds = 0;
    sd_event_source_get_time(room->pause_timer.source, &microseconds);
    double ends = date + (double)microseconds / 1e6 - monotonic;
    struct location location = room->scheduler.place.location;
    assert_true(ends > date && ends < date + 25 * HOUR_SECONDS);
    assert_true(!daylight_is_up(location, ends - 300) && daylight_is_up(location, ends + 300));

    room->pause_timer.ring(room->pause_timer.context);
    assert_false(room->rig.player.show.paused);
}

static void the_pause_command_takes_that_end_away(void **state)
{
    struct room *room = *state;
    remote_control_press(&room->parts, REMOTE_OK);
    room->parts.reloader = &(struct reloader){0};
    assert_true(requests_handle(&room->parts, &(struct request){.command = COMMAND_PAUSE}));
    assert_true(room->rig.player.show.paused && !is_set(&room->pause_timer));
}

static void a_key_is_announced_at_once_and_a_step_of_a_fade_is_not(void **state)
{
    struct room *room = *state;
    struct announcer announcer = {.status = cJSON_CreateObject()};
    timer_init(&announcer.timer, room->loop, PRIORITY_ANNOUNCEMENT, ignore, NULL);
    room->dispatcher.announcer = &announcer;
    dispatch(&room->dispatcher, (struct player_event){EVENT_BRIGHTNESS, .brightness = {0.5, true}});
    assert_false(is_set(&announcer.timer));
    remote_control_press(&room->parts, REMOTE_OK);
    assert_true(is_set(&announcer.timer));
    announcer_finish(&announcer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(its_pause_ends_at_the_next_sunrise, start, finish),
        cmocka_unit_test_setup_teardown(the_pause_command_takes_that_end_away, start, finish),
        cmocka_unit_test_setup_teardown(a_key_is_announced_at_once_and_a_step_of_a_fade_is_not,
                                        start, finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
