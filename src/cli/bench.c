/* moonpane bench: real frame times on this machine's GPU. */
#include "base/clock.h"
#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/parse.h"
#include "base/text.h"
#include "cli/cli.h"
#include "cli/offscreen.h"
#include "scene/scan.h"

enum { FPS = 30, WARM_UP_FRAMES = 3, FEWEST_FRAMES = 5 };

struct job {
    struct size size;
    int frames;
    double time_limit;
    bool json;
    struct strings scene_folders;
};

/* In milliseconds. */
struct timing {
    int frames;
    double load, mean, median, worst;
};

static bool set_size(void *job, const char *value, struct error *error)
{
    return parse_size(value, &((struct job *)job)->size, error);
}

static bool set_frames(void *job, const char *value, struct error *error)
{
    return parse_integer(value, 1, 1000000, &((struct job *)job)->frames, error);
}

static bool set_time_limit(void *job, const char *value, struct error *error)
{
    return parse_duration(value, 0, 86400, &((struct job *)job)->time_limit, error);
}

static bool set_json(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->json = true;
    return true;
}

static bool add_scene_folder(void *job, const char *value, struct error *error)
{
    return folders_add_given(&((struct job *)job)->scene_folders, value, error);
}

static const struct option_spec options[] = {
    {"size", 0, "WxH", "of the picture (1920x1080)", set_size},
    {"frames", 0, "N", "the most to draw of each scene (1000)", set_frames},
    {"seconds", 0, "TIME", "the longest to spend on each scene (10)", set_time_limit},
    {"json", 0, NULL, "print JSON", set_json},
    {"scene-dir", 0, "DIR", "also look for scenes here; may be repeated", add_scene_folder},
};

static const struct usage usage = {
    "moonpane bench",
    "[SCENE|FILE]...",
    "Time these scenes, or all, off screen. Stop the service first: it shares the GPU.",
    options,
    COUNT(options),
    NULL};

/* A picture that stands still is drawn all the same. */
static double time_frame(struct offscreen *offscreen)
{
    double start = clock_monotonic();
    offscreen_frame_anyway(offscreen, 1.0 / FPS);
    glFinish();
    return 1000 * (clock_monotonic() - start);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool time_scene(const struct job *job, struct offscreen *offscreen, struct scene *scene,
                       struct timing *timing, struct error *error)
{
    double start = clock_monotonic();
    if (!offscreen_show_defaults(offscreen, scene, 0, error))
        return false;
    glFinish();
    *timing = (struct timing){.load = 1000 * (clock_monotonic() - start)};
    for (int i = 0; i < WARM_UP_FRAMES; i++)
        time_frame(offscreen);

    AUTO_FREE double *times = xcalloc(job->frames, sizeof *times);
    double total = 0;
    while (timing->frames < job->frames &&
           (timing->frames < FEWEST_FRAMES || total < 1000 * job->time_limit))
        total += times[timing->frames++] = time_frame(offscreen);
    qsort(times, timing->frames, sizeof *times, compare_times);
    timing->mean = total / timing->frames;
    timing->median = times[timing->frames / 2];
    timing->worst = times[timing->frames - 1];
    return true;
}

static void report(const struct job *job, const char *name, const struct timing *timing,
                   cJSON *results)
{
    if (!job->json) {
        AUTO_FREE char *plain = xstrdup(name);
        text_make_plain(plain);
        printf("%-18s %8.2f %8.2f %8.2f %8.1f %8.0f %7d\n", plain, timing->mean, timing->median,
               timing->worst, 1000 / timing->mean, timing->load, timing->frames);
        fflush(stdout);
    }
    cJSON *result = cJSON_AddObjectToObject(results, name);
    cJSON_AddNumberToObject(result, "mean_ms", timing->mean);
    cJSON_AddNumberToObject(result, "median_ms", timing->median);
    cJSON_AddNumberToObject(result, "worst_ms", timing->worst);
    cJSON_AddNumberToObject(result, "fps", 1000 / timing->mean);
    cJSON_AddNumberToObject(result, "load_ms", timing->load);
    cJSON_AddNumberToObject(result, "frames", timing->frames);
}

static bool time_scenes(const struct job *job, struct offscreen *offscreen,
                        const struct folders *folders, const struct strings *names)
{
    AUTO_FREE char *size = xasprintf("%dx%d", job->size.width, job->size.height);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "renderer", offscreen->gpu.renderer);
    cJSON_AddStringToObject(json, "size", size);
    cJSON *results = cJSON_AddObjectToObject(json, "scenes");
    if (!job->json)
        printf("Measured on %s at %s\n%-18s %8s %8s %8s %8s %8s %7s\n", offscreen->gpu.renderer,
               size, "scene", "mean ms", "median", "worst", "fps", "load ms", "frames");

    bool ok = true;
    for (int i = 0; i < names->count; i++) {
        struct error error;
        struct timing timing;
        struct scene *scene = catalogue_open(folders, names->items[i], &error);
        if (scene && time_scene(job, offscreen, scene, &timing, &error)) {
            report(job, scene->name, &timing, results);
        } else {
            log_error("%s", error.text);
            ok = false;
        }
        scene_unref(scene);
    }
    if (job->json)
        json_print(json);
    cJSON_Delete(json);
    return ok;
}

static int bench(const struct job *job, struct strings *names)
{
    struct folders folders;
    folders_init(&folders, &job->scene_folders);
    if (!names->count) {
        struct catalogue catalogue;
        catalogue_scan(&catalogue, &folders);
        for (int i = 0; i < catalogue.count; i++)
            strings_add(names, catalogue.entries[i].name);
        catalogue_finish(&catalogue);
    }
    struct error error;
    struct offscreen offscreen;
    int status = exit_status(offscreen_open(&offscreen, job->size, 0, &error), &error);
    if (status == EXIT_SUCCESS && !time_scenes(job, &offscreen, &folders, names))
        status = EXIT_FAILURE;
    offscreen_close(&offscreen);
    folders_finish(&folders);
    return status;
}

int cli_bench(int argc, char **argv)
{
    struct job job = {.size = {1920, 1080}, .frames = 1000, .time_limit = 10};
    struct strings names = {0};
    int status = options_parse(&usage, argc, argv, &job, &names);
    if (status == OPTIONS_GO_ON)
        status = bench(&job, &names);
    strings_finish(&names);
    strings_finish(&job.scene_folders);
    return status;
}
