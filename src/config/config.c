#include "config/config.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"
#include "config/config_keys.h"
#include "display/connector.h"

#define DEFAULT_PLAYLIST "moonlit, clouds, moon"

/* In [output NAME], what [display] decides. */
enum { INHERITED = -2 };

/* A scene that is missing or broken for now cannot judge its settings, and keeps them. */
static bool set_parameter(struct loading *loading, const struct ini_entry *entry,
                          struct error *error)
{
    const struct catalogue_entry *found = catalogue_entry_named(loading->catalogue, entry->label);
    struct value values[PARAMETER_LIMIT];
    if (found && found->scene &&
        !scene_set_value(found->scene, values, entry->key, entry->value, error))
        return false;
    settings_put(&loading->config->settings, entry->label, entry->key, entry->value);
    return true;
}

static int output_index(const struct config *config, const char *name)
{
    return names_index(NAMES(config->outputs, config->output_count), name);
}

/* Its screen may be plugged in later, so only the form of the name can be checked. */
static struct display_config *output_for(struct config *config, const char *name,
                                         struct error *error)
{
    AUTO_FREE char *hyphenated = xstrdup(name);
    for (char *at = hyphenated; (at = strchr(at, '_'));)
        *at = '-';
    if (!connector_name_is_plausible(hyphenated)) {
        error_set(error,
                  "'%s' is not a connector's name, as in [output HDMI-A-2]; 'moonpanectl status' "
                  "lists them",
                  name);
        return NULL;
    }
    int index = output_index(config, name);
    if (index >= 0)
        return &config->outputs[index].display;
    struct output_config *output = APPEND(config->outputs, config->output_count);
    *output = (struct output_config){xstrdup(name),
                                     {{{INHERITED, 0}, 0}, INHERITED, INHERITED, INHERITED, true}};
    return &output->display;
}

/* Chooses what is done with the entries that follow. */
static bool on_heading(struct loading *loading, const struct ini_entry *heading,
                       struct error *error)
{
    static const char *const sections[] = {"display",  "output",   "playlist",
                                           "location", "schedule", "scene"};
    loading->set = NULL;
    if (names_find(TABLE(sections), heading->section, "section", error) < 0)
        return false;
    if (!loading->catalogue && !name_equal(heading->section, "location"))
        return true;
    if (name_equal(heading->section, "scene")) {
        if (!*heading->label)
            return fail(error, "[scene] needs the scene's name, as in [scene clouds]");
        loading->set = set_parameter;
        return catalogue_find(loading->catalogue, heading->label, error);
    }
    bool is_output = name_equal(heading->section, "output");
    if (!is_output && *heading->label)
        return fail(error, "[%s] takes no name", heading->section);
    loading->display =
        is_output ? output_for(loading->config, heading->label, error) : &loading->config->display;
    loading->set = loading->display ? config_set_key : NULL;
    return loading->display;
}

static void remark_on_repeat(struct loading *loading, const struct ini_entry *entry)
{
    AUTO_FREE char *heading = xasprintf("%s %s", entry->section, entry->label);
    const char *earlier = settings_get(&loading->lines, heading, entry->key);
    if (earlier) {
        AUTO_FREE char *remark =
            xasprintf("%s:%d: '%s' is set again, so line %s has no effect; keep one", loading->path,
                      entry->line, entry->key, earlier);
        strings_add(&loading->config->remarks, remark);
    }
    AUTO_FREE char *line = xasprintf("%d", entry->line);
    settings_put(&loading->lines, heading, entry->key, line);
}

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    struct loading *loading = context;
    if (!entry->key)
        return on_heading(loading, entry, error);
    if (!loading->set)
        return true;
    loading->line = entry->line;
    if (!loading->set(loading, entry, error))
        return false;
    remark_on_repeat(loading, entry);
    return true;
}

static void check_location_is_whole(const struct loading *loading, struct strings *problems)
{
    if (!loading->latitude_line == !loading->longitude_line)
        return;
    AUTO_FREE char *problem =
        xasprintf("%s:%d: [location] has no %s; set both, or neither to use the time zone's city",
                  loading->path, loading->latitude_line + loading->longitude_line,
                  loading->latitude_line ? "longitude" : "latitude");
    strings_add(problems, problem);
}

static bool read_file(struct loading *loading, const char *path, struct strings *problems)
{
    /* A link that leads nowhere is not the same as no file. */
    if (!path && lstat(CONFIG_PATH, &(struct stat){0}) < 0 && errno == ENOENT)
        return true;

    struct error error;
    loading->path = path ? path : CONFIG_PATH;
    AUTO_FREE char *text = text_read_file(loading->path, &error);
    if (!text) {
        strings_add(problems, error.text);
        return false;
    }
    inifile_parse(text, loading->path, on_entry, loading, problems);
    check_location_is_whole(loading, problems);
    settings_finish(&loading->lines);
    return true;
}

bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 struct strings *problems)
{
    *config = (struct config){
        .display = {.rotation = ROTATE_AUTO, .fps = 30, .scale = SCALE_AUTO, .enabled = true},
        .duration = 600,
        .fade = 3,
        .restart_after = 3600,
        .schedule.dim_brightness = 0.4,
    };
    strings_split(&config->playlist, DEFAULT_PLAYLIST, ",");

    struct loading loading = {.config = config, .catalogue = catalogue, .location = {NAN, NAN}};
    bool ok = read_file(&loading, path, problems);
    bool is_located = !isnan(loading.location.latitude) && !isnan(loading.location.longitude);
    config->place = is_located ? place_configured(loading.location) : place_of_time_zone();
    return ok;
}

struct display_config config_for_output(const struct config *config, const char *name)
{
    const struct display_config *all = &config->display;
    int index = output_index(config, name);
    struct display_config own = index < 0 ? *all : config->outputs[index].display;
    own.mode = own.mode.size.width == INHERITED ? all->mode : own.mode;
    own.rotation = own.rotation == INHERITED ? all->rotation : own.rotation;
    own.fps = own.fps == INHERITED ? all->fps : own.fps;
    own.scale = own.scale == INHERITED ? all->scale : own.scale;
    return own;
}

bool config_names_output(const struct config *config, const char *name)
{
    return output_index(config, name) >= 0;
}

bool config_load_place(struct place *place, const char *path, struct strings *problems)
{
    struct config config;
    bool ok = config_load(&config, path, NULL, problems);
    *place = config.place;
    config_finish(&config);
    return ok;
}

void config_finish(struct config *config)
{
    for (int i = 0; i < config->output_count; i++)
        free(config->outputs[i].name);
    free(config->outputs);
    strings_finish(&config->playlist);
    strings_finish(&config->playlist_as_written);
    settings_finish(&config->settings);
    strings_finish(&config->remarks);
}
