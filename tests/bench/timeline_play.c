#include "timeline_play.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "loader/scan.h"
#include "weather/report.h"

static const double START_DATE = 1769544000; /* a gibbous moon, high in London's night */
static const struct location LONDON = {51.5, -0.13};

void play_give_up(const char *cause)
{
    log_error("%s", cause);
    exit(EXIT_FAILURE);
}

struct weather play_weather(void)
{
    struct weather weather = {0};
    struct error error;
    const char *words = getenv("METER_WEATHER");
    if (words && *words && !weather_parse(&weather, words, &error))
        play_give_up(error.text);
    return weather;
}

static void on_lost(void *context, const char *cause)
{
    play_give_up(cause);
}

void play_deliver(struct play *play, struct player_event event)
{
    struct actions actions =
        player_handle(&play->player, &event, START_DATE + clock_monotonic() - play->began_at);
    for (int i = 0; i < actions.count; i++) {
        if (actions.items[i].type == ACTION_REPORT_ERROR || actions.items[i].type == ACTION_REFUSE)
            play_give_up(actions.items[i].text);
        play->changes += actions.items[i].type == ACTION_ANNOUNCE_SCENE;
    }
    actions_finish(&actions);
}

static void deliver(void *context, const struct player_event *event)
{
    play_deliver(context, *event);
}

static struct catalogue read_files(struct config *config)
{
    static struct folders folders;
    struct catalogue catalogue;
    struct strings problems = {0};
    const char *path = getenv("METER_CONFIG");
    if (!folders.data)
        folders_init(&folders, &(struct strings){0});
    catalogue_scan_fingerprinted(&catalogue, &folders);
    config_load(config, path ? path : "/dev/null", &catalogue, NULL, NO_OVERRIDES, &problems);
    if (problems.count)
        play_give_up(problems.items[0]);
    return catalogue;
}

void play_begin(struct play *play, const struct strings *scenes, double seconds,
                const struct weather *weather)
{
    *play = (struct play){.began_at = clock_monotonic()};
    struct catalogue catalogue = read_files(&play->config);
    const struct playlist_config *playlist = &play->config.playlist;
    struct player_config config = {.playlist = scenes->count ? *scenes : playlist->scenes.known,
                                   .fade = playlist->fade,
                                   .restart_after = playlist->restart_after,
                                   .settings = play->config.settings,
                                   .location = LONDON};
    config.duration = seconds / config.playlist.count;
    player_init(&play->player, catalogue, &config, START_DATE);
    /* In the daemon's order, so that the first scene is made for the saved weather. */
    play_deliver(play, (struct player_event){EVENT_WEATHER, .weather = weather});
    play_deliver(play, (struct player_event){EVENT_START, .start = {&(struct choices){0}, NULL}});
}

static void serve_nobody(void *context)
{
}

void play_light(struct play *play, struct output *output)
{
    static struct server no_clients;
    static struct events events = {.server = &no_clients};
    static struct caption no_caption;
    static const struct head head = {.name = "MODEL-1"};
    struct error error;
    if (!no_clients.retry.ring)
        timer_init(&no_clients.retry, NULL, PRIORITY_QUEUE, serve_nobody, NULL);
    screens_init(&play->screens, NULL, &play->player.show, &no_caption,
                 (struct player_inbox){deliver, play}, &events);
    play->screens.lost = on_lost;
    if (!screens_add(&play->screens, output, &head, play->config.displays.all, &error))
        play_give_up(error.text);
    play->screen = play->screens.items[0];
    thermometer_close(&play->screen->throttle.thermometer); /* this machine's */
}

struct turn play_step(void)
{
    struct turn turn = virtual_time_step(INFINITY);
    if (!turn.timer)
        play_give_up("the frame loop has stopped");
    return turn;
}

void play_end(struct play *play)
{
    screens_remove(&play->screens, play->screen, false);
    screens_finish(&play->screens);
    player_finish(&play->player);
    config_finish(&play->config);
}
