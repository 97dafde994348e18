#include "scene/catalogue.h"

#include <fnmatch.h>
#include <string.h>

#include "base/memory.h"

void catalogue_finish(struct catalogue *catalogue)
{
    for (int i = 0; i < catalogue->count; i++) {
        scene_unref(catalogue->entries[i].scene);
        free(catalogue->entries[i].name);
        free(catalogue->entries[i].error);
    }
    free(catalogue->entries);
    strings_finish(&catalogue->removed);
    *catalogue = (struct catalogue){0};
}

static int compare_with_entry(const void *name, const void *entry)
{
    return name_compare(name, ((const struct catalogue_entry *)entry)->name);
}

static struct catalogue_entry *entry_shown_as(const struct catalogue *catalogue, const char *name)
{
    for (int i = 0; strchr(name, '?') && i < catalogue->count; i++)
        if (name_is_shown_as(catalogue->entries[i].name, name))
            return &catalogue->entries[i];
    return NULL;
}

struct catalogue_entry *catalogue_entry_named(const struct catalogue *catalogue, const char *name)
{
    if (!catalogue->count)
        return NULL;
    struct catalogue_entry *entry = bsearch(name, catalogue->entries, catalogue->count,
                                            sizeof *catalogue->entries, compare_with_entry);
    return entry ? entry : entry_shown_as(catalogue, name);
}

bool catalogue_was_removed(const struct catalogue *catalogue, const char *name)
{
    return !catalogue_entry_named(catalogue, name) &&
           names_index(NAMES(catalogue->removed.items, catalogue->removed.count), name) >= 0;
}

bool catalogue_knows(const struct catalogue *catalogue, const char *name)
{
    return catalogue_entry_named(catalogue, name) || catalogue_was_removed(catalogue, name);
}

struct catalogue_entry *catalogue_find(const struct catalogue *catalogue, const char *name,
                                       struct error *error)
{
    struct catalogue_entry *entry = catalogue_entry_named(catalogue, name);
    if (!entry)
        names_explain_unknown(NAMES(catalogue->entries, catalogue->count), name, "scene", error);
    return entry;
}

struct scene *catalogue_scene(const struct catalogue *catalogue, const char *name,
                              struct error *error)
{
    const struct catalogue_entry *entry = catalogue_find(catalogue, name, error);
    if (entry && !entry->scene)
        error_set(error, "%s", entry->error);
    return entry ? entry->scene : NULL;
}

bool catalogue_is_pattern(const struct catalogue *catalogue, const char *word)
{
    return strpbrk(word, "*?[") && !catalogue_entry_named(catalogue, word);
}

static char *with_hyphens(char *text)
{
    for (char *at = text; (at = strchr(at, '_'));)
        *at = '-';
    return text;
}

/* As with names, letter case does not matter, and '-' is '_'. */
static bool matches(const char *pattern, const struct catalogue_entry *entry)
{
    AUTO_FREE char *plain = with_hyphens(xstrdup(pattern));
    AUTO_FREE char *name = with_hyphens(
        strchr(pattern, '/') ? xasprintf("%s/%s", origin_names[entry->origin], entry->name)
                             : xstrdup(entry->name));
    return fnmatch(plain, name, FNM_CASEFOLD) == 0;
}

static bool has_scene_for(const struct catalogue *catalogue, const char *word)
{
    if (!catalogue_is_pattern(catalogue, word))
        return catalogue_entry_named(catalogue, word);
    for (int i = 0; i < catalogue->count; i++)
        if (matches(word, &catalogue->entries[i]))
            return true;
    return false;
}

bool catalogue_check_word(const struct catalogue *catalogue, const char *word, struct error *error)
{
    if (!catalogue_is_pattern(catalogue, word))
        return catalogue_find(catalogue, word, error);
    return has_scene_for(catalogue, word) ||
           fail(error, "no scene matches '%.80s'; %s", word,
                strchr(word, '/') ? "folder/*, added/* and built-in/* choose scenes by where they "
                                    "came from, and art-* those of a subfolder named art"
                                  : "add one whose name does, or use * for every scene");
}

struct strings catalogue_expand(const struct catalogue *catalogue, const struct strings *list)
{
    AUTO_FREE bool *is_listed = xcalloc(catalogue->count + 1, sizeof *is_listed);
    for (int i = 0; i < list->count; i++) {
        const struct catalogue_entry *entry = catalogue_entry_named(catalogue, list->items[i]);
        if (entry)
            is_listed[entry - catalogue->entries] = true;
    }
    struct strings names = {0};
    for (int i = 0; i < list->count; i++) {
        if (catalogue_was_removed(catalogue, list->items[i]))
            continue;
        bool is_pattern = catalogue_is_pattern(catalogue, list->items[i]);
        if (!is_pattern)
            strings_add(&names, list->items[i]);
        for (int j = 0; is_pattern && j < catalogue->count; j++) {
            if (!is_listed[j] && matches(list->items[i], &catalogue->entries[j])) {
                strings_add(&names, catalogue->entries[j].name);
                is_listed[j] = true;
            }
        }
    }
    return names;
}

bool catalogue_has_all(const struct catalogue *catalogue, const struct strings *names)
{
    for (int i = 0; i < names->count; i++)
        if (!catalogue_knows(catalogue, names->items[i]) &&
            !has_scene_for(catalogue, names->items[i]))
            return false;
    return true;
}

/* Wherever the list has the pieces of this name, and they are not all scenes themselves. */
static void join_pieces(const struct catalogue *catalogue, const char *name, struct strings *list)
{
    struct strings pieces = {0};
    strings_split(&pieces, name, ",");
    int count = pieces.count;
    for (int i = 0; count && i + count <= list->count; i++) {
        struct strings run = {list->items + i, count};
        if (!strings_equal(&run, &pieces) || catalogue_has_all(catalogue, &run))
            continue;
        replace_string(&run.items[0], name);
        for (int j = 1; j < count; j++)
            free(run.items[j]);
        memmove(run.items + 1, run.items + count, (list->count - i - count) * sizeof *run.items);
        list->count -= count - 1;
    }
    strings_finish(&pieces);
}

void catalogue_split_names(const struct catalogue *catalogue, const char *text,
                           struct strings *names)
{
    if (catalogue_knows(catalogue, text)) {
        strings_add(names, text);
        return;
    }
    strings_split(names, text, ",");
    for (int i = 0; i < catalogue->count; i++)
        if (strchr(catalogue->entries[i].name, ','))
            join_pieces(catalogue, catalogue->entries[i].name, names);
    for (int i = 0; i < catalogue->removed.count; i++)
        if (strchr(catalogue->removed.items[i], ','))
            join_pieces(catalogue, catalogue->removed.items[i], names);
}
