/* moonpane check: finds the mistakes in the configuration and in scenes, before the daemon does. */
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/text.h"
#include "calendar/warnings.h"
#include "cli/cli.h"
#include "cli/config_in_force.h"
#include "cli/offscreen.h"
#include "landscape/landscape.h"
#include "loader/scan.h"
#include "render/warnings.h"
#include "scene/memory_limit.h"
#include "system/paths.h"
#include "trial/process.h"

struct job {
    const char *config_path, *state_folder;
    bool print;
    struct strings scene_folders;
    struct folders folders;
    struct catalogue catalogue;
    struct offscreen offscreen;
};

static bool set_config(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->config_path = value;
    return true;
}

static bool set_state_folder(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->state_folder = value;
    return true;
}

static bool set_print(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->print = true;
    return true;
}

static bool add_scene_folder(void *job, const char *value, struct error *error)
{
    return folders_add_given(&((struct job *)job)->scene_folders, value, error);
}

static const struct option_spec options[] = {
    {"config", 0, "FILE", "instead of " CONFIG_PATH, set_config},
    {"print", 0, NULL, "check only the configuration, and print it as it is understood", set_print},
    {"scene-dir", 0, "DIR", "also look for scenes here; may be repeated", add_scene_folder},
    {"state-dir", 0, "DIR", "take in the settings that are saved there", set_state_folder},
};

static const struct usage usage = {
    "moonpane check",
    "[SCENE|FILE]...",
    "Check the configuration and every scene, or only the scenes and .conf files given.",
    options,
    COUNT(options),
    NULL};

static void print_plainly(const struct config *config)
{
    AUTO_FREE char *text = NULL;
    size_t length;
    FILE *memory = open_memstream(&text, &length);
    if (!memory)
        abort();
    config_print(config, memory);
    fclose(memory);
    text_make_plain(text);
    fputs(text, stdout);
}

/* A scene in a subfolder counts as any other once a playlist has it. */
static void adopt_played_scenes(struct catalogue *catalogue, const struct playlist_config *playlist)
{
    const struct scene_list *lists[] = {&playlist->scenes, &playlist->day_scenes,
                                        &playlist->night_scenes};
    for (int i = 0; i < COUNT(lists); i++) {
        struct strings names = catalogue_expand(catalogue, &lists[i]->known);
        for (int j = 0; j < names.count; j++) {
            struct catalogue_entry *entry = catalogue_entry_named(catalogue, names.items[j]);
            if (entry)
                entry->is_in_subfolder = false;
        }
        strings_finish(&names);
    }
}

static bool check_config(struct job *job, const char *path)
{
    struct config config;
    struct strings problems = {0};
    config_in_force_load(&config, path, job->state_folder, &job->catalogue, &problems);
    adopt_played_scenes(&job->catalogue, &config.playlist);
    struct error error;
    if (!caption_config_check(&config.caption, &error))
        strings_add(&problems, error.text);
    for (int i = 0; i < problems.count; i++)
        log_error("%s", problems.items[i]);
    for (int i = 0; i < config.remarks.count; i++)
        log_warning("%s", config.remarks.items[i]);
    if (clock_warning(clock_wall(), &error))
        log_warning("%s", error.text);
    bool ok = !problems.count;
    if (job->print)
        print_plainly(&config);
    else if (ok)
        printf("configuration: ok\n");
    config_finish(&config);
    strings_finish(&problems);
    return ok;
}

/* The daemon's own trial, with its limits. If it cannot run here, the scene passes, as it does in
 * the daemon. */
static bool passes_trial(const struct offscreen *offscreen, struct playback *playback,
                         struct error *error)
{
    struct trial_screen screen =
        trial_screen_of(&offscreen->gpu, offscreen->output.size, &offscreen->show.conditions);
    struct build_plan *plan = NULL;
    enum trial_result result = trial_run(playback, &screen, &plan, error);
    if (plan && plan->is_flat)
        log_warning("%s: " FLAT_WARNING, playback->scene->path);
    build_plan_unref(plan);
    return result != RESULT_REFUSED;
}

static bool loads(struct offscreen *offscreen, struct playback *playback, struct error *error)
{
    if (playback->scene->is_built_in || passes_trial(offscreen, playback, error))
        return offscreen_show(offscreen, playback, 0, error);
    playback_unref(playback);
    return false;
}

/* The check draws at a small size, and does not know the screen's. */
static void warn_of_memory(const struct layer *layer)
{
    struct error error;
    if (!layer_fits_memory(layer, (struct size){1920, 1080}, FULL_SCALES, &error))
        log_warning("%s", error.text);
}

/* Each choice compiles other code. */
static bool draws_every_way(struct offscreen *offscreen, struct scene *scene, struct error *error)
{
    struct variant variant = {0};
    while (scene_next_variant(scene, &variant)) {
        if (!loads(offscreen, playback_create(scene, variant.values, 0), error))
            return *variant.label ? fail(error, "with %s: %s", variant.label, error->text) : false;
        offscreen_frame(offscreen, 0);
        if (!*variant.label)
            warn_of_memory(offscreen->compositor.current);
    }
    return true;
}

/* Reports each that cannot be used, as a Pi 0 to 3 would read it. */
static bool check_landscapes(const struct scene *scene, struct error *error)
{
    struct picture_limits limits = {2048, memory_limit((struct memory_setting){0})};
    int broken = 0;
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct strings *paths = &scene->parameters[i].landscapes;
        for (int j = 0; j < paths->count; j++) {
            struct landscape landscape;
            if (!landscape_read(&landscape, paths->items[j], limits, error)) {
                log_error("%s: %s", paths->items[j], error->text);
                broken++;
            }
            free(landscape.picture.pixels);
        }
    }
    return !broken || fail(error, "%s: %d of its landscapes cannot be chosen; mend or remove them",
                           scene->name, broken);
}

/* `scene` is NULL if it did not load, and the error says why. */
static bool check_scene(struct job *job, struct scene *scene, struct error *error)
{
    bool ok =
        scene && check_landscapes(scene, error) && draws_every_way(&job->offscreen, scene, error);
    if (ok) {
        text_make_plain(scene->name);
        printf("%s: ok\n", scene->name);
    } else {
        log_error("%s", error->text);
    }
    return ok;
}

static bool check_catalogue(struct job *job)
{
    bool ok = true;
    int passed_over = 0;
    for (int i = 0; i < job->catalogue.count; i++) {
        const struct catalogue_entry *entry = &job->catalogue.entries[i];
        struct error error;
        if (entry->is_in_subfolder)
            passed_over++;
        else
            ok &= check_scene(job, catalogue_scene(&job->catalogue, entry->name, &error), &error);
    }
    if (passed_over)
        printf("in subfolders and in no playlist, so checked only if named: %d\n", passed_over);
    return ok;
}

static bool check_all(struct job *job, const struct strings *operands)
{
    struct error error;
    bool ok = (operands->count && !job->config_path) || check_config(job, job->config_path);
    if (!operands->count && !job->print)
        ok &= check_catalogue(job);
    for (int i = 0; i < operands->count; i++) {
        if (text_ends_with(operands->items[i], ".conf")) {
            ok &= check_config(job, operands->items[i]);
            continue;
        }
        struct scene *scene = catalogue_open(&job->folders, operands->items[i], &error);
        ok &= check_scene(job, scene, &error);
        scene_unref(scene);
    }
    return ok;
}

int cli_check(int argc, char **argv)
{
    struct job job = {0};
    struct strings operands = {0};
    int status = options_parse(&usage, argc, argv, &job, &operands);
    if (status == OPTIONS_GO_ON) {
        struct error error;
        folders_init(&job.folders, &job.scene_folders);
        config_in_force_add_scenes(&job.folders, job.config_path, job.state_folder);
        catalogue_scan(&job.catalogue, &job.folders);
        status =
            exit_status(offscreen_open(&job.offscreen, (struct size){160, 90}, 0, &error), &error);
        if (status == EXIT_SUCCESS && !check_all(&job, &operands))
            status = EXIT_FAILURE;
        offscreen_close(&job.offscreen);
        catalogue_finish(&job.catalogue);
        folders_finish(&job.folders);
    }
    strings_finish(&operands);
    strings_finish(&job.scene_folders);
    return status;
}
