/* meter FOLDER SCENE...: plays each scene with the daemon's drawing code at 1920x1080 and 30 fps,
 * once for each of its choices, and prints what it would cost a Pi as a line of JSON. The folder
 * has what compile.c wrote for those scenes. METER_TRACE=1 adds the draws of the cheapest frame and
 * of the costliest ones, for tuning. METER_SCALE=0.5 draws at that scale, for the display to
 * enlarge. METER_CAPTION gives the text of a clock to lay over the scene, and METER_WEATHER the
 * words of a weather request, for a scene's weather variant. METER_DAY=1 plays it by day, and not
 * on the usual night. To save time, just one moment of the weather or the day is replayed. */
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "boards.h"
#include "pass_times.h"
#include "variants.h"

enum { SHORTEST_PLAY = 20 }; /* seconds */
enum { MOMENTS = 3 };        /* at which the draws are replayed */
enum { PLANE_BUFFERS = 2, PIXEL_BYTES = 4 };

/* The frame that has had the most of something. */
struct record {
    const char *title;
    double most;
    char *trace;
};

static double pixels_of(struct size size)
{
    return (double)size.width * size.height;
}

static double per_pixel(double count)
{
    return count / pixels_of(METERED_SCREEN);
}

static double bytes_of(struct tally cost)
{
    return cost.tile_bytes + cost.texture_bytes;
}

static struct tally frame(struct offscreen *offscreen)
{
    offscreen_frame_anyway(offscreen, 1.0 / METERED_FPS);
    return tally_take();
}

static struct tally traced_frame(struct offscreen *offscreen, char **trace)
{
    size_t length;
    FILE *file = open_memstream(trace, &length);
    tally_trace(file);
    struct tally cost = frame(offscreen);
    tally_trace(NULL);
    fprintf(file, "  in all: %.2f MB, and %.1f instructions a screen pixel on VC4\n",
            bytes_of(cost) / 1e6, per_pixel(cost.vc4_instructions));
    fclose(file);
    return cost;
}

static void challenge(struct record *record, double value, const char *trace)
{
    if (record->trace && value <= record->most)
        return;
    record->most = value;
    replace_string(&record->trace, trace);
}

/* It cuts the text up. json_print would make spaces of its newlines. */
static cJSON *lines_of(char *text)
{
    cJSON *lines = cJSON_CreateArray();
    while (text && *text)
        cJSON_AddItemToArray(lines, cJSON_CreateString(strsep(&text, "\n")));
    return lines;
}

static double slowest_period(const struct scene *scene)
{
    double period = 1;
    for (int i = 0; i < scene->pass_count; i++)
        period = fmax(period, scene->passes[i].period);
    return period;
}

/* Adds a frame to each board's mean and worst time, in milliseconds. */
static void time_frame(cJSON *times, enum outlook outlook, struct tally cost,
                       struct plane_sizes shown, int frames)
{
    for (int i = 0; i < board_count; i++) {
        struct board board = boards[i];
        board.outlook = outlook;
        double ms = 1000 * (board.cpu_seconds + board_gpu_seconds(&board, cost, shown));
        if (!cJSON_HasObjectItem(times, board.name))
            cJSON_AddItemToObject(times, board.name, cJSON_CreateDoubleArray((double[2]){0}, 2));
        cJSON *mean = cJSON_GetObjectItem(times, board.name)->child;
        cJSON_SetNumberHelper(mean, mean->valuedouble + ms / frames);
        cJSON_SetNumberHelper(mean->next, fmax(mean->next->valuedouble, ms));
    }
}

/* Plays whole periods of the slowest pass, from its first redraw on. */
static void measure_frames(struct offscreen *offscreen, const struct scene *scene, cJSON *result)
{
    double period = slowest_period(scene);
    for (int i = 0; i < period * METERED_FPS; i++)
        frame(offscreen);
    tally_pause(false);

    int frames = (int)ceil(ceil(SHORTEST_PLAY / period) * period * METERED_FPS);
    struct record records[] = {
        {.title = "least traffic"}, {.title = "most traffic"}, {.title = "most instructions"}};
    struct tally sum = {0};
    double worst_v3d = 0;
    cJSON *likely = cJSON_AddObjectToObject(result, "ms");
    cJSON *pessimistic = cJSON_AddObjectToObject(result, "pessimistic_ms");
    struct pass_times passes = {.layer = offscreen->compositor.current};
    bool has_weather = !weather_is_empty(&offscreen->show.conditions.weather.target);
    int moments = has_weather || getenv("METER_DAY") ? 1 : MOMENTS;
    for (int i = 0; i < frames; i++) {
        tally_choose_sample(1 + i * moments / frames);
        AUTO_FREE char *trace = NULL;
        struct tally cost = traced_frame(offscreen, &trace);
        sum.vc4_instructions += cost.vc4_instructions;
        sum.v3d_instructions += cost.v3d_instructions;
        sum.texture_reads += cost.texture_reads;
        sum.tile_bytes += cost.tile_bytes;
        sum.texture_bytes += cost.texture_bytes;
        time_frame(likely, LIKELY, cost, offscreen->painter.sizes, frames);
        time_frame(pessimistic, PESSIMISTIC, cost, offscreen->painter.sizes, frames);
        pass_times_add(&passes, &cost, offscreen->painter.sizes);
        worst_v3d = fmax(worst_v3d, cost.v3d_instructions);
        challenge(&records[0], -bytes_of(cost), trace);
        challenge(&records[1], bytes_of(cost), trace);
        challenge(&records[2], cost.vc4_instructions, trace);
    }
    cJSON_AddNumberToObject(result, "vc4", per_pixel(sum.vc4_instructions / frames));
    cJSON_AddNumberToObject(result, "vc4_worst", per_pixel(records[2].most));
    cJSON_AddNumberToObject(result, "v3d", per_pixel(sum.v3d_instructions / frames));
    cJSON_AddNumberToObject(result, "v3d_worst", per_pixel(worst_v3d));
    cJSON_AddNumberToObject(result, "reads", per_pixel(sum.texture_reads / frames));
    cJSON_AddNumberToObject(result, "tile_mb", sum.tile_bytes / frames / 1e6);
    cJSON_AddNumberToObject(result, "texture_mb", sum.texture_bytes / frames / 1e6);
    cJSON_AddNumberToObject(result, "mb_worst", records[1].most / 1e6);
    cJSON_AddItemToObject(result, "passes", pass_times_describe(&passes));
    cJSON *traces = getenv("METER_TRACE") ? cJSON_AddObjectToObject(result, "traces") : NULL;
    for (int i = 0; i < COUNT(records); i++) {
        if (traces)
            cJSON_AddItemToObject(traces, records[i].title, lines_of(records[i].trace));
        free(records[i].trace);
    }
}

/* The offscreen has one buffer for each plane, where a display has two. */
static void measure_planes(const struct offscreen *offscreen, cJSON *result)
{
    double buffers = pixels_of(offscreen->picture.size) + pixels_of(offscreen->overlay.size);
    cJSON_AddNumberToObject(result, "memory_mb",
                            (tally_gpu_bytes() + (PLANE_BUFFERS - 1) * PIXEL_BYTES * buffers) /
                                1e6);
    cJSON_AddNumberToObject(result, "buffers_mb", PLANE_BUFFERS * PIXEL_BYTES * buffers / 1e6);
    struct plane_sizes shown = offscreen->painter.sizes;
    const double planes[] = {PIXEL_BYTES * pixels_of(shown.primary) / 1e6,
                             PIXEL_BYTES * pixels_of(shown.overlay) / 1e6};
    cJSON_AddItemToObject(result, "plane_mb", cJSON_CreateDoubleArray(planes, 1 + (planes[1] > 0)));
}

/* What the blend stage adds while a scene is dimmed or fading in. */
static void measure_blending(struct offscreen *offscreen, cJSON *result)
{
    tally_choose_sample(1 + MOMENTS);
    offscreen->compositor.brightness_drawn = 0.5;
    compositor_draw(&offscreen->compositor);
    struct tally dimmed = tally_take();
    offscreen->compositor.brightness_drawn = 1;
    compositor_draw(&offscreen->compositor);
    struct tally plain = tally_take();
    cJSON_AddNumberToObject(result, "vc4_blending",
                            per_pixel(dimmed.vc4_instructions - plain.vc4_instructions));
    cJSON_AddNumberToObject(result, "v3d_blending",
                            per_pixel(dimmed.v3d_instructions - plain.v3d_instructions));
}

static bool measure_path(struct scene *scene, const struct value *values, bool uses_planes,
                         cJSON *result, struct error *error)
{
    struct offscreen offscreen;
    tally_choose_sample(0);
    tally_pause(true);
    bool ok = offscreen_open(&offscreen, METERED_SCREEN, 0, error) &&
              variant_show(&offscreen, scene, values, error);
    const char *scale = getenv("METER_SCALE");
    struct scales scales = FULL_SCALES;
    offscreen.painter.allowed = uses_planes ? DISPLAY_BLENDS : DISPLAY_ENLARGES;
    ok = ok && (!scale || parse_number(scale, 0.25, 1, &scales.picture, error)) &&
         painter_set_scales(&offscreen.painter, scales, error);
    if (ok) {
        tally_never_read(offscreen.picture.texture);
        measure_frames(&offscreen, scene, result);
        measure_planes(&offscreen, result);
    }
    if (ok && !uses_planes)
        measure_blending(&offscreen, result);
    offscreen_close(&offscreen);
    struct error fault;
    return (tally_check(&fault) || fail(error, "%s", fault.text)) && ok;
}

/* The second path has most of its draws in common with the first, and replays only the rest. */
static bool measure(struct scene *scene, const struct value *values, cJSON *result,
                    struct error *error)
{
    tally_resample();
    return measure_path(scene, values, false, cJSON_AddObjectToObject(result, "gl"), error) &&
           (!scene->has_overlay_pass ||
            measure_path(scene, values, true, cJSON_AddObjectToObject(result, "planes"), error));
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: meter FOLDER SCENE...\n", stderr);
        return EXIT_USAGE;
    }
    struct error error;
    if (!tally_open(argv[1], &error)) {
        fprintf(stderr, "%s\n", error.text);
        return EXIT_FAILURE;
    }
    return variants_visit(argc - 2, argv + 2, measure) ? EXIT_SUCCESS : EXIT_FAILURE;
}
