/* timeline FOLDER SECONDS [SCENE...]: plays the default playlist, or these built-in scenes, through
 * the daemon's own player, frame loop, loading, pacer and governor, on each modelled Pi at its idle
 * clock, which is the harder case, and by both paths. The scenes share the time equally, and the
 * play ends with the fade back to the first. The folder has what compile.c wrote. Each play is
 * printed as a line of JSON, whose "frames" are runs of like frames. Then each scene is started
 * afresh on the first board, for a line that gives the seconds to its "first_picture".
 * METER_WEATHER gives the words of a weather request. METER_BRIEF=1 saves time by leaving out the
 * GL path. METER_PESSIMISTIC=1 plays the pessimistic case in place of the likely one. */
#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/parse.h"
#include "config/config.h"
#include "loader/scan.h"
#include "output/screens.h"
#include "player/player.h"
#include "timeline_clock.h"
#include "timeline_output.h"
#include "weather/report.h"

enum { REFRESH = 60 };

static const double START_DATE = 1769544000; /* a gibbous moon, high in London's night */
static const struct location LONDON = {51.5, -0.13};

struct play {
    struct player player;
    struct screens screens;
    struct modelled_output output;
    double began_at, last_shown_at;
    int changes;
    cJSON *frames, *last_run; /* the second is the last of the first, without its count */
};

static void give_up(const char *cause)
{
    log_error("%s", cause);
    exit(EXIT_FAILURE);
}

static void on_lost(void *context, const char *cause)
{
    give_up(cause);
}

static void deliver(void *context, const struct player_event *event)
{
    struct play *play = context;
    struct actions actions =
        player_handle(&play->player, event, START_DATE + clock_monotonic() - play->began_at);
    for (int i = 0; i < actions.count; i++) {
        if (actions.items[i].type == ACTION_REPORT_ERROR)
            give_up(actions.items[i].text);
        play->changes += actions.items[i].type == ACTION_ANNOUNCE_SCENE;
    }
    actions_finish(&actions);
}

static cJSON *describe_frame(const struct screen *screen, int refreshes)
{
    const struct compositor *compositor = &screen->compositor;
    cJSON *frame = cJSON_CreateObject();
    cJSON_AddStringToObject(frame, "scene", compositor->current->playback->scene->name);
    cJSON_AddBoolToObject(frame, "fading", screen->frame.fading);
    cJSON_AddBoolToObject(frame, "loading", screen->host->show->pending != NULL);
    cJSON_AddBoolToObject(frame, "redrawing", screen->frame.redrawing);
    cJSON_AddBoolToObject(frame, "planes", screen->painter.sizes.overlay.width > 0);
    cJSON_AddNumberToObject(frame, "scale", compositor->scales.picture);
    cJSON_AddNumberToObject(frame, "overlay_scale", compositor->scales.overlay);
    cJSON_AddNumberToObject(frame, "planned", round(screen->pacer.interval * REFRESH));
    cJSON_AddNumberToObject(frame, "refreshes", refreshes);
    return frame;
}

/* The first frame has none before it to be timed from. */
static void on_shown(void *context, double when)
{
    struct play *play = context;
    double before = play->last_shown_at;
    play->last_shown_at = when;
    if (before == 0)
        return;
    cJSON *frame = describe_frame(play->output.screen, (int)lround((when - before) * REFRESH));
    if (cJSON_Compare(frame, play->last_run, true)) {
        cJSON *count = cJSON_GetObjectItem(play->frames->child->prev, "count");
        cJSON_SetNumberHelper(count, count->valuedouble + 1);
    } else {
        cJSON *run = cJSON_Duplicate(frame, true);
        cJSON_AddNumberToObject(run, "count", 1);
        cJSON_AddItemToArray(play->frames, run);
    }
    cJSON_Delete(play->last_run);
    play->last_run = frame;
}

static void light(struct play *play, const struct board *board, struct display_config display)
{
    static struct server no_clients;
    static struct events events = {.server = &no_clients};
    static struct caption no_caption;
    static const struct head head = {.name = "MODEL-1"};
    struct error error;
    screens_init(&play->screens, NULL, &play->player.show, &no_caption,
                 (struct player_inbox){deliver, play}, &events);
    play->screens.lost = on_lost;
    if (!modelled_output_open(&play->output, board, &error) ||
        !screens_add(&play->screens, &play->output.offscreen.output, &head, display, &error))
        give_up(error.text);
    modelled_output_attach(&play->output, play->screens.items[0]);
    thermometer_close(&play->output.screen->throttle.thermometer); /* this machine's */
    play->output.shown = on_shown;
    play->output.context = play;
}

static void begin(struct play *play, const struct board *board, struct display_config display,
                  const struct player_config *config, const struct folders *folders)
{
    struct catalogue catalogue;
    play->began_at = clock_monotonic();
    catalogue_scan(&catalogue, folders);
    player_init(&play->player, catalogue, config, START_DATE);
    struct weather weather = {0};
    struct error error;
    const char *words = getenv("METER_WEATHER");
    if (words && !weather_parse(&weather, words, &error))
        give_up(error.text);
    /* In the daemon's order, so that the first scene is made for the saved weather. */
    deliver(play, &(struct player_event){EVENT_WEATHER, .weather = &weather});
    deliver(play, &(struct player_event){EVENT_START, .start = {&(struct choices){0}, NULL}});
    light(play, board, display);
}

static void step(void)
{
    if (!virtual_time_step())
        give_up("the frame loop has stopped");
}

static void end(struct play *play, cJSON *result)
{
    screens_remove(&play->screens, play->output.screen, false);
    screens_finish(&play->screens);
    player_finish(&play->player);
    json_print(result);
    cJSON_Delete(result);
    cJSON_Delete(play->last_run);
}

static void run(const struct board *board, struct display_config display,
                const struct player_config *config, const struct folders *folders)
{
    cJSON *result = cJSON_CreateObject();
    cJSON_AddStringToObject(result, "board", board->name);
    cJSON_AddBoolToObject(result, "planes", display.planes);
    struct play play = {.frames = cJSON_AddArrayToObject(result, "frames")};
    begin(&play, board, display, config, folders);
    const struct show *show = &play.player.show;
    double until = play.began_at + config->duration * config->playlist.count;
    while (clock_monotonic() < until || show->pending || show->previous ||
           (config->playlist.count > 1 && play.changes <= config->playlist.count))
        step();
    end(&play, result);
}

static void start_with(char *scene, struct display_config display, struct player_config config,
                       const struct folders *folders)
{
    config.playlist = (struct strings){.items = &scene, .count = 1};
    struct play play = {0};
    begin(&play, &boards[0], display, &config, folders);
    while (play.last_shown_at == 0)
        step();
    cJSON *result = cJSON_CreateObject();
    cJSON_AddStringToObject(result, "scene", scene);
    cJSON_AddNumberToObject(result, "first_picture", play.last_shown_at - play.began_at);
    end(&play, result);
}

int main(int argc, char **argv)
{
    struct error error = {"usage: timeline FOLDER SECONDS [SCENE...]"};
    double seconds;
    if (argc < 3 || !parse_duration(argv[2], 1, 86400, &seconds, &error) ||
        !tally_open(argv[1], &error))
        give_up(error.text);
    struct folders folders;
    struct config config;
    struct strings names = {0};
    folders_init(&folders, &(struct strings){0});
    config_load(&config, "/dev/null", &(struct catalogue){0}, &(struct strings){0});
    for (int i = 3; i < argc; i++)
        strings_add(&names, argv[i]);

    struct player_config for_player = {.playlist =
                                           names.count ? names : config.playlist.scenes.known,
                                       .fade = config.playlist.fade,
                                       .restart_after = config.playlist.restart_after,
                                       .location = LONDON};
    for_player.duration = seconds / for_player.playlist.count;
    struct display_config display = config.displays.all;
    for (int i = 0; i < board_count; i++) {
        if (!boards[i].is_idle)
            continue;
        struct board board = boards[i];
        board.outlook = getenv("METER_PESSIMISTIC") ? PESSIMISTIC : LIKELY;
        for (int path = 0; path < (getenv("METER_BRIEF") ? 1 : 2); path++) {
            display.planes = path == 0;
            run(&board, display, &for_player, &folders);
        }
    }
    for (int i = 0; i < for_player.playlist.count; i++)
        start_with(for_player.playlist.items[i], config.displays.all, for_player, &folders);
    strings_finish(&names);
    config_finish(&config);
    folders_finish(&folders);
    return EXIT_SUCCESS;
}
