/* timeline FOLDER CHORES SECONDS [SCENE...]: plays the default playlist, or these built-in scenes,
 * through the daemon's own player, frame loop, loading, pacer and governor, on modelled Pis at
 * their idle clocks, which is the harder case. The scenes share the time equally, and the play ends
 * with the fade back to the first. The folder has what compile.c wrote. CHORES is JSON that names
 * the boards to play on, and gives each one's times for each scene (chores.h).
 *
 * Each board plays on planes in the likely and the pessimistic case, and in GL in the likely one.
 * METER_BRIEF=1 leaves out GL, and all pessimistic cases but the first board's. Each play is
 * printed as a line of JSON, whose "frames" are runs of like frames. timeline_play.h has more
 * settings.
 *
 * If a board's chores have a time for a preview, its plays on planes have a page asking for one
 * every 2 seconds. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/parse.h"
#include "timeline_output.h"

static const double PREVIEW_PERIOD = 2;

struct record {
    struct play play;
    double last_shown_at, preview_due;
    int previews;
    double slowest_preview;
    cJSON *frames, *last_run; /* the second is the last of the first, without its count */
};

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
    struct record *record = context;
    double before = record->last_shown_at;
    record->last_shown_at = when;
    if (before == 0)
        return;
    cJSON *frame = describe_frame(record->play.screen, (int)lround((when - before) * REFRESH));
    if (cJSON_Compare(frame, record->last_run, true)) {
        cJSON *count = cJSON_GetObjectItem(record->frames->child->prev, "count");
        cJSON_SetNumberHelper(count, count->valuedouble + 1);
    } else {
        cJSON *run = cJSON_Duplicate(frame, true);
        cJSON_AddNumberToObject(run, "count", 1);
        cJSON_AddItemToArray(record->frames, run);
    }
    cJSON_Delete(record->last_run);
    record->last_run = frame;
}

/* Each turn of a preview is charged the longest that was counted. */
static void step_with_previews(struct record *record, const struct modelled_output *output)
{
    struct screenshot *preview = &record->play.screens.preview;
    double now = clock_monotonic();
    if (now >= record->preview_due && !preview->client_count &&
        modelled_preview_seconds(output) > 0) {
        screenshot_start(preview, output->screen, 1);
        record->preview_due = now + PREVIEW_PERIOD;
        record->previews++;
    }
    if (play_step().timer != &preview->next_step)
        return;
    virtual_time_spend(modelled_preview_seconds(output));
    record->slowest_preview = fmax(record->slowest_preview, clock_monotonic() - preview->asked_at);
}

static void run(struct board board, enum outlook outlook, bool planes, const cJSON *chores,
                const struct strings *scenes, double seconds)
{
    cJSON *result = cJSON_CreateObject();
    cJSON_AddStringToObject(result, "board", board.name);
    cJSON_AddBoolToObject(result, "pessimistic", outlook == PESSIMISTIC);
    cJSON_AddBoolToObject(result, "planes", planes);
    board.outlook = outlook;
    struct record record = {.preview_due = planes ? 0 : INFINITY,
                            .frames = cJSON_AddArrayToObject(result, "frames")};
    struct modelled_output output = {
        .board = &board, .chores = chores, .shown = on_shown, .context = &record};
    struct play *play = &record.play;
    struct weather weather = play_weather();
    play_begin(play, scenes, seconds, &weather);
    play->config.displays.all.planes = planes;
    modelled_output_light(&output, play);
    int count = play->player.config.playlist.count;
    while (clock_monotonic() < play->began_at + seconds || player_is_changing(&play->player) ||
           (count > 1 && play->changes <= count))
        step_with_previews(&record, &output);
    cJSON_AddNumberToObject(result, "previews", record.previews);
    cJSON_AddNumberToObject(result, "slowest_preview", record.slowest_preview);
    play_end(play);
    json_print(result);
    cJSON_Delete(result);
    cJSON_Delete(record.last_run);
}

int main(int argc, char **argv)
{
    struct error error = {"usage: timeline FOLDER CHORES SECONDS [SCENE...]"};
    double seconds;
    cJSON *all_chores = argc < 4 ? NULL : cJSON_Parse(argv[2]);
    if (!all_chores || !parse_duration(argv[3], 1, 86400, &seconds, &error) ||
        !tally_open(argv[1], &error))
        play_give_up(error.text);
    struct strings scenes = {argv + 4, argc - 4};
    bool is_brief = getenv("METER_BRIEF");
    for (int i = 0; i < board_count; i++) {
        const cJSON *chores = cJSON_GetObjectItem(all_chores, boards[i].name);
        if (!chores)
            continue;
        run(boards[i], LIKELY, true, chores, &scenes, seconds);
        if (!is_brief || i == 0)
            run(boards[i], PESSIMISTIC, true, chores, &scenes, seconds);
        if (!is_brief)
            run(boards[i], LIKELY, false, chores, &scenes, seconds);
    }
    cJSON_Delete(all_chores);
    return EXIT_SUCCESS;
}
