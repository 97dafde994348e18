/* moonpane.conf: each problem has its line, what is left is in range, and printing it gives a file
 * that means the same, however that is then saved. */
#include "fuzz.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "config/layers.h"
#include "loader/scan.h"

static const struct catalogue *scenes(void)
{
    static const char *const names[] = {"moonlit.frag", "clouds.frag", "moon.frag", "a, b #2.frag"};
    static const char shader[] = "uniform float cover; uniform vec3 tint; uniform bool lit;";
    static struct catalogue catalogue;
    if (!catalogue.count) {
        for (int i = 0; i < COUNT(names); i++)
            free(fuzz_file(names[i], shader, strlen(shader)));
        catalogue_scan(&catalogue, fuzz_folders());
        /* The search for the time zone's city would take most of the time. */
        setenv("TZ", "UTC0", 1);
        setenv("TZDIR", fuzz_folder(), 1);
    }
    return &catalogue;
}

static void require_display(struct display_config display)
{
    require(display.fps >= 1 && display.fps <= 240 && display.output.mode.size.width >= 0);
    require(display.scale == SCALE_AUTO || (display.scale >= 0.25 && display.scale <= 1));
    require(display.rotation == ROTATE_AUTO || (display.rotation >= 0 && display.rotation < 360));
}

static void require_config(const struct config *config)
{
    require_display(config->displays.all);
    for (int i = 0; i < config->displays.output_count; i++)
        require_display(display_config_for(&config->displays, config->displays.outputs[i].name));
    require(config->playlist.scenes.known.count >= 1);
    struct strings names = catalogue_expand(scenes(), &config->playlist.scenes.known);
    for (int i = 0; i < names.count; i++)
        require(catalogue_entry_named(scenes(), names.items[i]));
    strings_finish(&names);
    require(config->playlist.duration >= 1 && config->playlist.fade >= 0 &&
            config->playlist.restart_after >= 1);
    require(fabs(config->location.place.location.latitude) <= 90);
    require(fabs(config->location.place.location.longitude) <= 180);
    require(config->schedule.brightness >= 0 && config->schedule.brightness <= 1);
    require(config->schedule.ramp >= 0 && config->schedule.ramp <= 4 * HOUR_SECONDS);
    require(config->schedule.dim_brightness >= 0 && config->schedule.dim_brightness <= 1);
}

/* Settings for a scene that is missing are kept, as is a pattern that matches nothing. They stay a
 * problem however they are printed. */
static bool has_every_scene(const struct config *config)
{
    const struct playlist_config *playlist = &config->playlist;
    const struct strings *lists[] = {&playlist->scenes.known, &playlist->day_scenes.known,
                                     &playlist->night_scenes.known};
    for (int i = 0; i < COUNT(lists); i++)
        if (!catalogue_has_all(scenes(), lists[i]))
            return false;
    for (int i = 0; i < config->settings.count; i++)
        if (!catalogue_entry_named(scenes(), config->settings.items[i].scene))
            return false;
    return true;
}

/* Returns what is left of the configuration as it is printed, or NULL if a scene is missing. */
static char *understand(const void *data, size_t size, bool may_have_problems)
{
    AUTO_FREE char *path = fuzz_file("moonpane.conf", data, size);
    struct error error;
    AUTO_FREE char *text = text_decode(data, size, &error);
    struct config config;
    struct strings problems = {0};
    require(config_load(&config, path, scenes(), NULL, NO_OVERRIDES, &problems) == (text != NULL));
    require(text || problems.count == 1);
    require(may_have_problems || !problems.count);
    for (int i = 0; text && i < problems.count; i++)
        require_place(problems.items[i], path, text);
    require_config(&config);

    char *printed = NULL;
    size_t length;
    if (has_every_scene(&config)) {
        FILE *out = open_memstream(&printed, &length);
        config_print(&config, out);
        fclose(out);
    }
    strings_finish(&problems);
    config_finish(&config);
    return printed;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *printed = understand(data, size, true);
    if (!printed)
        return 0;
    struct buffer saved = fuzz_save_otherwise(printed);
    AUTO_FREE char *again = understand(saved.data, saved.length, false);
    require(again && !strcmp(again, printed));
    buffer_finish(&saved);
    return 0;
}
