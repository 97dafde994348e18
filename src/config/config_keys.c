#include "config/config_keys.h"

#include <string.h>

#include "base/parse.h"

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
    if (catalogue_entry_named(catalogue, value))
        strings_add(&given, value);
    else
        strings_split(&given, value, strchr(value, ',') ? "," : " \t");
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
    strings_copy(&loading->config->playlist_as_written, &given);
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

static bool set_restart_after(struct loading *loading, const char *value, struct error *error)
{
    if (name_equal(value, "never"))
        loading->config->restart_after = INFINITY;
    else if (!parse_duration(value, 1, 366 * 86400, &loading->config->restart_after, error))
        return fail(error, "%s, or never", error->text);
    return true;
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

static bool set_off(struct loading *loading, const char *value, struct error *error)
{
    return hours_parse(value, &loading->config->schedule.off, error);
}

static bool set_dim(struct loading *loading, const char *value, struct error *error)
{
    return hours_parse(value, &loading->config->schedule.dim, error);
}

static bool set_dim_brightness(struct loading *loading, const char *value, struct error *error)
{
    double share;
    if (!parse_percentage(value, &share, error))
        return false;
    if (share > 0 && share < 0.01 && !strchr(value, '%'))
        return fail(error, "'%s' could be a share or a percentage; write %g%% or %g%%", value,
                    share * 1e4, share * 100);
    loading->config->schedule.dim_brightness = share;
    return true;
}

static bool set_cec(struct loading *loading, const char *value, struct error *error)
{
    return parse_switch(value, &loading->config->schedule.cec, error);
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
    {"restart-after", "playlist", set_restart_after},
    {"latitude", "location", set_latitude},
    {"longitude", "location", set_longitude},
    {"off", "schedule", set_off},
    {"dim", "schedule", set_dim},
    {"dim-brightness", "schedule", set_dim_brightness},
    {"cec", "schedule", set_cec},
};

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
    int elsewhere = names_nearest(TABLE(keys), entry->key);
    if (elsewhere >= 0 && names_nearest(NAMES(names, count), entry->key) < 0)
        error_set(error, "unknown key '%.80s' (did you mean '%s', under [%s]?)", entry->key,
                  keys[elsewhere].name, keys[elsewhere].section);
    else
        names_find(NAMES(names, count), entry->key, "key", error);
    return NULL;
}

bool config_set_key(struct loading *loading, const struct ini_entry *entry, struct error *error)
{
    const struct key *key = find_key(entry, error);
    return key && (key->set(loading, entry->value, error) ||
                   fail(error, "%s: %s", key->name, error->text));
}
