#include "config/playlist_section.h"

#include <string.h>

#include "base/buffer.h"
#include "base/inivalue.h"
#include "base/memory.h"
#include "base/parse.h"

#define DEFAULT_PLAYLIST "moonlit, clouds, moon"

/* Spaces separate the names, unless there is a comma that is not within a scene's name. */
static struct strings split_list(const struct catalogue *catalogue, const char *text)
{
    struct strings names = {0};
    strings_split(&names, text, " \t");
    bool has_spaces_between = !catalogue_entry_named(catalogue, text);
    for (int i = 0; i < names.count; i++)
        has_spaces_between &=
            !strchr(names.items[i], ',') || catalogue_entry_named(catalogue, names.items[i]);
    if (!has_spaces_between) {
        strings_finish(&names);
        catalogue_split_names(catalogue, text, &names);
    }
    return names;
}

/* What looks like a comment may be the end of a name, as in `sky #2`. */
static struct strings names_on_line(const struct config_line *line)
{
    struct strings names = split_list(line->catalogue, line->entry->written);
    if (catalogue_has_all(line->catalogue, &names))
        return names;
    strings_finish(&names);
    return split_list(line->catalogue, line->value);
}

/* A misspelt name is reported, and the rest of the playlist still plays. */
static bool read_list(struct scene_list *list, const struct config_line *line, struct error *error)
{
    const struct catalogue *catalogue = line->catalogue;
    struct strings given = names_on_line(line);
    struct strings known = {0};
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
        strings_copy(&list->known, &known);
    strings_copy(&list->as_written, &given);
    bool ok = given.count && known.count == given.count;
    *line->names_missing_scene = known.count < given.count;
    strings_finish(&given);
    strings_finish(&known);
    return ok;
}

static bool set_scenes(void *target, const struct config_line *line, struct error *error)
{
    return read_list(&((struct playlist_config *)target)->scenes, line, error);
}

static bool set_day_scenes(void *target, const struct config_line *line, struct error *error)
{
    return read_list(&((struct playlist_config *)target)->day_scenes, line, error);
}

static bool set_night_scenes(void *target, const struct config_line *line, struct error *error)
{
    return read_list(&((struct playlist_config *)target)->night_scenes, line, error);
}

static bool set_shuffle(void *target, const struct config_line *line, struct error *error)
{
    return parse_switch(line->value, &((struct playlist_config *)target)->shuffles, error);
}

static bool set_duration(void *target, const struct config_line *line, struct error *error)
{
    struct playlist_config *playlist = target;
    return parse_duration(line->value, 1, 366 * 86400, &playlist->duration, error);
}

static bool set_fade(void *target, const struct config_line *line, struct error *error)
{
    struct playlist_config *playlist = target;
    return parse_duration(line->value, 0, 600, &playlist->fade, error);
}

static bool set_restart_after(void *target, const struct config_line *line, struct error *error)
{
    struct playlist_config *playlist = target;
    if (name_equal(line->value, "never"))
        playlist->restart_after = INFINITY;
    else if (!parse_duration(line->value, 1, 366 * 86400, &playlist->restart_after, error))
        return fail(error, "%s, or never", error->text);
    return true;
}

static const struct config_key keys[] = {
    {"scenes", set_scenes},
    {"duration", set_duration},
    {"fade", set_fade},
    {"restart-after", set_restart_after},
    {"shuffle", set_shuffle},
    {"day-scenes", set_day_scenes},
    {"night-scenes", set_night_scenes},
};

static void set_defaults(void *part)
{
    struct playlist_config *playlist = part;
    *playlist = (struct playlist_config){.duration = 600, .fade = 3, .restart_after = 3600};
    strings_split(&playlist->scenes.known, DEFAULT_PLAYLIST, ",");
}

static void print_list(const char *key, const struct strings *names, FILE *out)
{
    if (!names->count)
        return;
    fprintf(out, "%s =", key);
    for (int i = 0; i < names->count; i++) {
        AUTO_FREE char *name = inivalue_write(names->items[i], true);
        fprintf(out, "%s %s", i ? "," : "", name);
    }
    fprintf(out, "\n");
}

static void print(const void *part, FILE *out)
{
    const struct playlist_config *playlist = part;
    fprintf(out, "[playlist]\n");
    print_list("scenes", &playlist->scenes.known, out);
    print_list("day-scenes", &playlist->day_scenes.known, out);
    print_list("night-scenes", &playlist->night_scenes.known, out);
    if (playlist->shuffles)
        fprintf(out, "shuffle = yes\n");
    fprintf(out, "duration = %.9gs\nfade = %gs\n", playlist->duration, playlist->fade);
    if (isfinite(playlist->restart_after))
        fprintf(out, "restart-after = %.9gs\n", playlist->restart_after);
    else
        fprintf(out, "restart-after = never\n");
}

static void finish(void *part)
{
    struct playlist_config *playlist = part;
    struct scene_list *lists[] = {&playlist->scenes, &playlist->day_scenes,
                                  &playlist->night_scenes};
    for (int i = 0; i < COUNT(lists); i++) {
        strings_finish(&lists[i]->known);
        strings_finish(&lists[i]->as_written);
    }
}

const struct config_section playlist_section = {
    .name = "playlist",
    .keys = keys,
    .key_count = COUNT(keys),
    .set_defaults = set_defaults,
    .print = print,
    .finish = finish,
};

static void summarise(const char *key, const struct strings *names, struct buffer *text)
{
    buffer_printf(text, "%s =", key);
    for (int i = 0; i < names->count; i++)
        buffer_printf(text, "%s %s", i ? "," : "", names->items[i]);
    buffer_printf(text, "\n");
}

char *playlist_config_summary(const struct playlist_config *playlist)
{
    struct buffer text = {0};
    summarise("scenes", &playlist->scenes.as_written, &text);
    buffer_printf(&text, "duration = %.9gs\n", playlist->duration);
    if (playlist->day_scenes.as_written.count)
        summarise("day-scenes", &playlist->day_scenes.as_written, &text);
    if (playlist->night_scenes.as_written.count)
        summarise("night-scenes", &playlist->night_scenes.as_written, &text);
    return text.data;
}

bool playlist_config_is_edited(const struct playlist_config *old,
                               const struct playlist_config *fresh)
{
    AUTO_FREE char *before = playlist_config_summary(old);
    AUTO_FREE char *after = playlist_config_summary(fresh);
    return !name_equal(before, after);
}
