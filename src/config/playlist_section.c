#include "config/playlist_section.h"

#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

/* Spaces separate the names, unless there is a comma that is not within a scene's name. */
static struct strings split_list(const struct catalogue *catalogue, const char *text)
{
    struct strings names = {0};
    strings_split(&names, text, " \t");
    bool has_spaces_between = !catalogue_knows(catalogue, text);
    for (int i = 0; i < names.count; i++)
        has_spaces_between &=
            !strchr(names.items[i], ',') || catalogue_knows(catalogue, names.items[i]);
    if (!has_spaces_between) {
        strings_finish(&names);
        catalogue_split_names(catalogue, text, &names);
    }
    return names;
}

/* What looks like a comment may be the end of a name, as in `sky #2`. */
static struct strings names_on_line(const struct config_line *line)
{
    struct strings names = {0};
    if (line->is_override)
        catalogue_split_names(line->catalogue, line->value, &names);
    else
        names = split_list(line->catalogue, line->entry->written);
    if (catalogue_has_all(line->catalogue, &names))
        return names;
    strings_finish(&names);
    return split_list(line->catalogue, line->value);
}

/* A misspelt name is reported, and the rest of the playlist still plays. So is a pattern that
 * matches nothing, but it stays for the scenes that may come. */
static bool set_list(void *field, const struct config_line *line, struct error *error)
{
    struct scene_list *list = field;
    const struct catalogue *catalogue = line->catalogue;
    struct strings given = names_on_line(line);
    struct strings known = {0};
    error_set(error, "name at least one scene");
    *line->names_missing_scene = false;
    for (int i = 0; i < given.count; i++) {
        const char *word = given.items[i];
        const struct catalogue_entry *entry = catalogue_entry_named(catalogue, word);
        bool was_removed = catalogue_was_removed(catalogue, word);
        if (entry || was_removed || catalogue_is_pattern(catalogue, word))
            strings_add(&known, entry ? entry->name : word);
        if (!was_removed && !catalogue_check_word(catalogue, word, error))
            *line->names_missing_scene = true;
    }
    if (known.count)
        strings_copy(&list->known, &known);
    strings_copy(&list->as_written, &given);
    bool ok = given.count && !*line->names_missing_scene;
    strings_finish(&given);
    strings_finish(&known);
    return ok;
}

/* The file does without such a list by having no line for it. */
static bool set_optional_list(void *field, const struct config_line *line, struct error *error)
{
    if (!line->is_override || *line->value)
        return set_list(field, line, error);
    strings_finish(&((struct scene_list *)field)->known);
    strings_finish(&((struct scene_list *)field)->as_written);
    return true;
}

static void print_list(const void *field, FILE *out)
{
    const struct scene_list *list = field;
    config_print_list(list->as_written.count ? &list->as_written : &list->known, out);
}

#define FIELD(name) offsetof(struct playlist_config, name)

static const struct config_key keys[] = {
    {"scenes", CONFIG_SCENES, FIELD(scenes), DEFAULT_PLAYLIST, "The scenes to show in turn",
     .set = set_list, .print = print_list},
    {"day-scenes", CONFIG_SCENES, FIELD(day_scenes), NULL,
     "The scenes to show instead while the sun is up", .set = set_optional_list,
     .print = print_list},
    {"night-scenes", CONFIG_SCENES, FIELD(night_scenes), NULL,
     "The scenes to show instead while the sun is down", .set = set_optional_list,
     .print = print_list},
    {"shuffle", CONFIG_SWITCH, FIELD(shuffles), "no", "Whether the scenes come in a random order",
     .is_rare = true},
    {"duration", CONFIG_DURATION, FIELD(duration), "600s", "How long each scene is shown", .min = 1,
     .max = 366 * 86400},
    {"fade", CONFIG_DURATION, FIELD(fade), "3s", "How long one scene takes to fade into the next",
     .max = 600},
    {"restart-after", CONFIG_DURATION, FIELD(restart_after), "3600s",
     "How long a shader that reads the time runs before it starts again", .min = 1,
     .max = 366 * 86400, .choices = "never", .word_value = INFINITY},
};

static void set_defaults(void *part)
{
    strings_split(&((struct playlist_config *)part)->scenes.known, DEFAULT_PLAYLIST, ",");
}

/* A list is printed without the scenes that are missing. */
static void print(const void *part, FILE *out)
{
    fprintf(out, "[playlist]\n");
    for (const struct config_key *key = keys; key < keys + COUNT(keys); key++) {
        const struct scene_list *list = (const void *)((const char *)part + key->field);
        if (key->type != CONFIG_SCENES) {
            config_key_print(key, part, NULL, out);
        } else if (list->known.count) {
            fprintf(out, "%s = ", key->name);
            config_print_list(&list->known, out);
            fprintf(out, "\n");
        }
    }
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
