/* moonpane bench: real frame times on this machine's GPU. */
#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/parse.h"
#include "cli/bench_report.h"
#include "cli/cli.h"
#include "cli/config_in_force.h"
#include "loader/scan.h"
#include "system/paths.h"

static const struct size DEFAULT_SIZE = {1920, 1080};

struct job {
    struct size size; /* 0x0 for the screen's */
    struct bench_limits limits;
    bool json;
    const char *config_path;
    struct strings scene_folders, names;

    struct folders folders;
    struct config config;
    struct bench_screen screen;
    struct offscreen offscreen;
};

static bool set_size(void *job, const char *value, struct error *error)
{
    return parse_size(value, &((struct job *)job)->size, error);
}

static bool set_frames(void *job, const char *value, struct error *error)
{
    return parse_integer(value, 1, 1000000, &((struct job *)job)->limits.frames, error);
}

static bool set_time_limit(void *job, const char *value, struct error *error)
{
    struct bench_limits *limits = &((struct job *)job)->limits;
    limits->awaits_redraw = false;
    return parse_duration(value, 0, 86400, &limits->seconds, error);
}

static bool set_json(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->json = true;
    return true;
}

static bool set_config(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->config_path = value;
    return true;
}

static bool add_scene_folder(void *job, const char *value, struct error *error)
{
    return folders_add_given(&((struct job *)job)->scene_folders, value, error);
}

static const struct option_spec options[] = {
    {"size", 0, "WxH", "draw off screen, at this size (the screen's, or 1920x1080)", set_size},
    {"frames", 0, "N", "the most to draw of each scene (1000)", set_frames},
    {"seconds", 0, "TIME", "the longest to spend on each scene (10, or to a redraw's end)",
     set_time_limit},
    {"config", 0, "FILE", "set up the screen by this, not " CONFIG_PATH, set_config},
    {"json", 0, NULL, "print JSON", set_json},
    {"scene-dir", 0, "DIR", "also look for scenes here; may be repeated", add_scene_folder},
};

static const struct usage usage = {
    "moonpane bench",
    "[SCENE|FILE]...",
    "Time these scenes, or all, as the daemon would draw them. Stop the service first.",
    options,
    COUNT(options),
    NULL};

static bool time_scenes(struct job *job, const char *screen)
{
    struct bench_report report;
    bench_report_start(&report, job->json, job->folders.data,
                       job->offscreen.compositor.geometry.panel, screen);
    bool ok = true;
    for (int i = 0; i < job->names.count; i++) {
        struct error error;
        struct timing timing;
        struct scene *scene = catalogue_open(&job->folders, job->names.items[i], &error);
        if (scene &&
            bench_time_scene(&job->offscreen, &job->screen, scene, job->limits, &timing, &error)) {
            bench_report_add(&report, scene, &timing);
        } else {
            log_error("%s", error.text);
            ok = false;
        }
        scene_unref(scene);
    }
    bench_report_finish(&report);
    return ok;
}

/* `screen` gets a description of where the frames go. */
static bool open_drawing(struct job *job, char **screen, struct error *error)
{
    struct error why = {"--size was given"};
    if (job->size.width || !bench_screen_open(&job->screen, &job->config.displays, &why)) {
        bench_screen_close(&job->screen);
        *screen = xasprintf("none, because %s", why.text);
        return offscreen_open(&job->offscreen, job->size.width ? job->size : DEFAULT_SIZE, 0,
                              error);
    }
    struct output *output = job->screen.output;
    *screen = xasprintf("%s at %dx%d@%.4g", job->screen.name, output->size.width,
                        output->size.height, output->refresh);
    bool ok = offscreen_open_output(&job->offscreen, output, job->screen.config.rotation, error);
    offscreen_use_planes(&job->offscreen, job->screen.config.planes);
    return ok;
}

/* Like the daemon, it goes on without the lines that are wrong. */
static bool read_files(struct job *job)
{
    struct catalogue catalogue;
    struct strings problems = {0};
    folders_init(&job->folders, &job->scene_folders);
    catalogue_scan(&catalogue, &job->folders);
    bool ok = config_in_force_load(&job->config, job->config_path, NULL, &catalogue, &problems) ||
              !job->config_path;
    for (int i = 0; i < problems.count; i++)
        log_message(ok ? LEVEL_WARNING : LEVEL_ERROR, "%s", problems.items[i]);
    for (int i = job->names.count ? catalogue.count : 0; i < catalogue.count; i++)
        strings_add(&job->names, catalogue.entries[i].name);
    strings_finish(&problems);
    catalogue_finish(&catalogue);
    return ok;
}

static int bench(struct job *job)
{
    struct error error;
    AUTO_FREE char *screen = NULL;
    int status =
        read_files(job) ? exit_status(open_drawing(job, &screen, &error), &error) : EXIT_FAILURE;
    if (status == EXIT_SUCCESS && !time_scenes(job, screen))
        status = EXIT_FAILURE;
    offscreen_close(&job->offscreen);
    bench_screen_close(&job->screen);
    config_finish(&job->config);
    folders_finish(&job->folders);
    return status;
}

int cli_bench(int argc, char **argv)
{
    struct job job = {.limits = {.frames = 1000, .seconds = 10, .awaits_redraw = true}};
    int status = options_parse(&usage, argc, argv, &job, &job.names);
    if (status == OPTIONS_GO_ON)
        status = bench(&job);
    strings_finish(&job.names);
    strings_finish(&job.scene_folders);
    return status;
}
