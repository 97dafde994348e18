#include "daemon/config.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/inifile.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/paths.h"
#include "base/text.h"

#define DEFAULT_PLAYLIST "moonlit, clouds, moon"

struct loading {
    struct config *config;
    const struct catalogue *catalogue; /* NULL to read only [location] */
    int line;
    struct location location;          /* NAN until a good value is read */
    int latitude_line, longitude_line; /* 0 until the key is seen */
};

static bool set_mode(struct loading *loading, const char *value, struct error *error)
{
    return mode_request_parse(value, &loading->config->display.mode, error);
}

static bool set_rotate(struct loading *loading, const char *value, struct error *error)
{
    if (name_equal(value, "auto"))
        loading->config->display.rotation = ROTATE_AUTO;
    else if (!parse_rotation(value, &loading->config->display.rotation, error))
        return fail(error, "%s, or auto", error->text);
    return true;
}

static bool set_fps(struct loading *loading, const char *value, struct error *error)
{
    return parse_number(value, 1, 240, &loading->config->display.fps, error);
}

static bool set_scale(struct loading *loading, const char *value, struct error *error)
{
    if (name_equal(value, "auto"))
        loading->config->display.scale = SCALE_AUTO;
    else if (!parse_number(value, 0.25, 1, &loading->config->display.scale, error))
        return fail(error, "%s, or auto", error->text);
    return true;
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
    int index = names_index(TABLE(keys), entry->key);
    if (index >= 0 && name_equal(keys[index].section, entry->section))
        return &keys[index];
    if (index >= 0) {
        error_set(error, "'%s' belongs under [%s]", entry->key, keys[index].section);
        return NULL;
    }
    const char *names[COUNT(keys)];
    int count = 0;
    for (int i = 0; i < COUNT(keys); i++)
        if (name_equal(keys[i].section, entry->section))
            names[count++] = keys[i].name;
    names_find(NAMES(names, count), entry->key, "key", error);
    return NULL;
}

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    static const char *const sections[] = {"display", "playlist", "location", "scene"};
    struct loading *loading = context;
    loading->line = entry->line;
    if (names_find(TABLE(sections), entry->section, "section", error) < 0)
        return false;
    if (!loading->catalogue && !name_equal(entry->section, "location"))
        return true;
    if (name_equal(entry->section, "scene"))
        return set_parameter(loading, entry, error);
    if (*entry->label)
        return fail(error, "[%s] takes no name", entry->section);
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
        .display = {.rotation = ROTATE_AUTO, .fps = 30, .scale = SCALE_AUTO},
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
    fprintf(out, "[display]\nmode = ");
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
    print_display(&config->display, out);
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
    strings_finish(&config->playlist);
    settings_finish(&config->settings);
}
