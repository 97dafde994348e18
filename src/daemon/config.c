#include "daemon/config.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/inifile.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/paths.h"
#include "base/text.h"
#include "display/connector.h"

#define DEFAULT_PLAYLIST "moonlit, clouds, moon"

/* In [output NAME], what [display] decides. */
enum { INHERITED = -2 };

struct loading {
    struct config *config;
    const struct catalogue *catalogue; /* NULL to read only [location] */
    int line;
    struct display_config *display;    /* that the present section sets */
    struct location location;          /* NAN until a good value is read */
    int latitude_line, longitude_line; /* 0 until the key is seen */
};

static bool set_mode(struct loading *loading, const char *value, struct error *error)
{
    return mode_request_parse(value, &loading->display->mode, error);
}

static bool set_rotate(struct loading *loading, const char *value, struct error *error)
{
    if (name_equal(value, "auto"))
        loading->display->rotation = ROTATE_AUTO;
    else if (!parse_rotation(value, &loading->display->rotation, error))
        return fail(error, "%s, or auto", error->text);
    return true;
}

static bool set_fps(struct loading *loading, const char *value, struct error *error)
{
    return parse_number(value, 1, 240, &loading->display->fps, error);
}

static bool set_scale(struct loading *loading, const char *value, struct error *error)
{
    if (name_equal(value, "auto"))
        loading->display->scale = SCALE_AUTO;
    else if (!parse_number(value, 0.25, 1, &loading->display->scale, error))
        return fail(error, "%s, or auto", error->text);
    return true;
}

static bool set_enabled(struct loading *loading, const char *value, struct error *error)
{
    return parse_switch(value, &loading->display->enabled, error);
}

/* A misspelt name is reported, and costs only its own place in the playlist. */
static bool set_scenes(struct loading *loading, const char *value, struct error *error)
{
    const struct catalogue *catalogue = loading->catalogue;
    struct strings given = {0};
    struct strings known = {0};
    bool is_one_name = names_index(NAMES(catalogue->entries, catalogue->count), value) >= 0;
    strings_split(&given, value, is_one_name || strchr(value, ',') ? "," : " \t");
    error_set(error, "name at least one scene");
    for (int i = 0; i < given.count; i++) {
        struct error fault;
        const struct catalogue_entry *entry = catalogue_find(catalogue, given.items[i], &fault);
        if (entry)
            strings_add(&known, entry->name);
        else
            *error = fault;
    }
    if (known.count)
        strings_copy(&loading->config->playlist, &known);
    bool ok = given.count && known.count == given.count;
    strings_finish(&given);
    strings_finish(&known);
    return ok;
}

static bool set_duration(struct loading *loading, const char *value, struct error *error)
{
    return parse_duration(value, 1, 366 * 86400, &loading->config->duration, error);
}

static bool set_fade(struct loading *loading, const char *value, struct error *error)
{
    return parse_duration(value, 0, 600, &loading->config->fade, error);
}

static bool set_latitude(struct loading *loading, const char *value, struct error *error)
{
    loading->latitude_line = loading->line;
    return parse_latitude(value, &loading->location.latitude, error);
}

static bool set_longitude(struct loading *loading, const char *value, struct error *error)
{
    loading->longitude_line = loading->line;
    return parse_longitude(value, &loading->location.longitude, error);
}

static const struct key {
    const char *name, *section;
    bool (*set)(struct loading *loading, const char *value, struct error *error);
} keys[] = {
    {"mode", "display", set_mode},
    {"rotate", "display", set_rotate},
    {"fps", "display", set_fps},
    {"scale", "display", set_scale},
    {"enabled", "display", set_enabled},
    {"scenes", "playlist", set_scenes},
    {"duration", "playlist", set_duration},
    {"fade", "playlist", set_fade},
    {"latitude", "location", set_latitude},
    {"longitude", "location", set_longitude},
};

static bool set_parameter(struct loading *loading, const struct ini_entry *entry,
                          struct error *error)
{
    if (!*entry->label)
        return fail(error, "[scene] needs the scene's name, as in [scene clouds]");
    const struct catalogue_entry *found = catalogue_find(loading->catalogue, entry->label, error);
    struct value values[PARAMETER_LIMIT];
    /* A scene that is broken for now cannot judge its settings, and keeps them. */
    if (!found ||
        (found->scene && !scene_set_value(found->scene, values, entry->key, entry->value, error)))
        return false;
    settings_put(&loading->config->settings, entry->label, entry->key, entry->value);
    return true;
}

static const struct key *find_key(const struct ini_entry *entry, struct error *error)
{
    const char *section = name_equal(entry->section, "output") ? "display" : entry->section;
    int index = names_index(TABLE(keys), entry->key);
    if (index >= 0 && name_equal(keys[index].section, section))
        return &keys[index];
    if (index >= 0) {
        error_set(error, "'%s' belongs under [%s]", entry->key, keys[index].section);
        return NULL;
    }
    const char *names[COUNT(keys)];
    int count = 0;
    for (int i = 0; i < COUNT(keys); i++)
        if (name_equal(keys[i].section, section))
            names[count++] = keys[i].name;
    names_find(NAMES(names, count), entry->key, "key", error);
    return NULL;
}

static int output_index(const struct config *config, const char *name)
{
    return names_index(NAMES(config->outputs, config->output_count), name);
}

/* Its screen may be plugged in later, so only the form of the name can be checked. */
static struct display_config *output_for(struct config *config, const char *name,
                                         struct error *error)
{
    if (!connector_name_is_plausible(name)) {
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

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    static const char *const sections[] = {"display", "output", "playlist", "location", "scene"};
    struct loading *loading = context;
    loading->line = entry->line;
    if (names_find(TABLE(sections), entry->section, "section", error) < 0)
        return false;
    if (!loading->catalogue && !name_equal(entry->section, "location"))
        return true;
    if (name_equal(entry->section, "scene"))
        return set_parameter(loading, entry, error);
    bool is_output = name_equal(entry->section, "output");
    if (!is_output && *entry->label)
        return fail(error, "[%s] takes no name", entry->section);
    loading->display =
        is_output ? output_for(loading->config, entry->label, error) : &loading->config->display;
    if (!loading->display)
        return false;
    const struct key *key = find_key(entry, error);
    return key && (key->set(loading, entry->value, error) ||
                   fail(error, "%s: %s", key->name, error->text));
}

static void check_location_is_whole(const struct loading *loading, const char *path,
                                    struct strings *problems)
{
    if (!loading->latitude_line == !loading->longitude_line)
        return;
    AUTO_FREE char *problem =
        xasprintf("%s:%d: [location] has no %s; set both, or neither to use the time zone's city",
                  path, loading->latitude_line + loading->longitude_line,
                  loading->latitude_line ? "longitude" : "latitude");
    strings_add(problems, problem);
}

static bool read_file(struct loading *loading, const char *path, struct strings *problems)
{
    if (!path && access(CONFIG_PATH, F_OK) < 0 && errno == ENOENT)
        return true;

    struct error error;
    path = path ? path : CONFIG_PATH;
    AUTO_FREE char *text = text_read_file(path, &error);
    if (!text) {
        strings_add(problems, error.text);
        return false;
    }
    inifile_parse(text, path, on_entry, loading, problems);
    check_location_is_whole(loading, path, problems);
    return true;
}

bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 struct strings *problems)
{
    *config = (struct config){
        .display = {.rotation = ROTATE_AUTO, .fps = 30, .scale = SCALE_AUTO, .enabled = true},
        .duration = 600,
        .fade = 3,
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

static void print_or_auto(FILE *out, const char *key, double value, bool is_auto)
{
    if (is_auto)
        fprintf(out, "%s = auto\n", key);
    else
        fprintf(out, "%s = %g\n", key, value);
}

static void print_display(const struct display_config *display, FILE *out)
{
    const struct mode_request *mode = &display->mode;
    fprintf(out, "mode = ");
    if (mode->size.width)
        fprintf(out, "%dx%d", mode->size.width, mode->size.height);
    if (mode->refresh != 0)
        fprintf(out, "@%g", mode->refresh);
    fprintf(out, "%s\n", mode->size.width ? "" : "auto");
    print_or_auto(out, "rotate", display->rotation, display->rotation == ROTATE_AUTO);
    fprintf(out, "fps = %g\n", display->fps);
    print_or_auto(out, "scale", display->scale, display->scale == SCALE_AUTO);
}

void config_print(const struct config *config, FILE *out)
{
    fprintf(out, "[display]\n");
    print_display(&config->display, out);
    if (!config->display.enabled)
        fprintf(out, "enabled = no\n");
    for (int i = 0; i < config->output_count; i++) {
        struct display_config display = config_for_output(config, config->outputs[i].name);
        fprintf(out, "[output %s]\nenabled = %s\n", config->outputs[i].name,
                display.enabled ? "yes" : "no");
        print_display(&display, out);
    }
    fprintf(out, "[playlist]\nscenes =");
    for (int i = 0; i < config->playlist.count; i++)
        fprintf(out, "%s %s", i ? "," : "", config->playlist.items[i]);
    fprintf(out, "\nduration = %.9gs\nfade = %gs\n", config->duration, config->fade);
    if (config->place.source == PLACE_CONFIGURED)
        fprintf(out, "[location]\nlatitude = %.6f\nlongitude = %.6f\n",
                config->place.location.latitude, config->place.location.longitude);
    for (int i = 0; i < config->settings.count; i++) {
        const struct setting *setting = &config->settings.items[i];
        if (i == 0 || !name_equal(setting->scene, setting[-1].scene))
            fprintf(out, "[scene %s]\n", setting->scene);
        fprintf(out, "%s = %s\n", setting->key, setting->value);
    }
}

void config_finish(struct config *config)
{
    for (int i = 0; i < config->output_count; i++)
        free(config->outputs[i].name);
    free(config->outputs);
    strings_finish(&config->playlist);
    settings_finish(&config->settings);
}
