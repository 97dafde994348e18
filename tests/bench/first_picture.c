/* first_picture FOLDER SCENE: starts a built-in scene on a dark screen, and adds up the GPU's work
 * until its first picture. The folder has what compile.c wrote. It prints JSON that gives each
 * modelled board the seconds that this takes, in the likely and the pessimistic case.
 * timeline_play.h has more settings. */
#include <stdlib.h>

#include "base/json.h"
#include "timeline_output.h"

struct start {
    struct modelled_output output;
    cJSON *seconds;
};

/* Boards with the same kind of GPU are given the same drawing, so one start serves them all. */
static void on_flushed(void *context, const struct tally *cost)
{
    const struct start *start = context;
    for (int i = 0; i < board_count; i++) {
        struct board board = boards[i];
        const cJSON *sums = cJSON_GetObjectItem(start->seconds, board.name);
        if (board.has_v3d != start->output.board->has_v3d)
            continue;
        for (board.outlook = LIKELY; board.outlook < OUTLOOKS; board.outlook++) {
            cJSON *sum = cJSON_GetArrayItem(sums, board.outlook);
            double more = board_gpu_seconds(&board, *cost, start->output.screen->painter.sizes);
            cJSON_SetNumberHelper(sum, sum->valuedouble + more);
        }
    }
}

static void start_on(const struct board *board, char *scene, cJSON *seconds)
{
    struct start start = {{.board = board, .flushed = on_flushed, .context = &start}, seconds};
    struct play play;
    struct weather weather = play_weather();
    play_begin(&play, &(struct strings){&scene, 1}, INFINITY, &weather);
    modelled_output_light(&start.output, &play);
    while (play.screen->state != SCREEN_DRAWN)
        play_step();
    play_end(&play);
}

int main(int argc, char **argv)
{
    struct error error = {"usage: first_picture FOLDER SCENE"};
    if (argc != 3 || !tally_open(argv[1], &error))
        play_give_up(error.text);
    cJSON *seconds = cJSON_CreateObject();
    for (int i = 0; i < board_count; i++)
        cJSON_AddItemToObject(seconds, boards[i].name,
                              cJSON_CreateDoubleArray((double[OUTLOOKS]){0}, OUTLOOKS));
    for (int i = 0; i < board_count; i++)
        if (i == 0 || boards[i].has_v3d != boards[i - 1].has_v3d)
            start_on(&boards[i], argv[2], seconds);
    json_print(seconds);
    cJSON_Delete(seconds);
    return EXIT_SUCCESS;
}
