#include "config/config.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/paths.h"
#include "base/text.h"

static const struct {
    const struct config_section *section;
    size_t part; /* its offset in struct config */
} sections[] = {
    {&display_section, offsetof(struct config, displays)},
    {&output_section, offsetof(struct config, displays)},
    {&playlist_section, offsetof(struct config, playlist)},
    {&location_section, offsetof(struct config, location)},
    {&schedule_section, offsetof(struct config, schedule)},
    {&scene_section, offsetof(struct config, settings)},
};

struct reader {
    struct config *config;
    const struct catalogue *catalogue; /* NULL to read only [location] */
    const char *path;
    struct settings lines; /* on which each key was last set */
    const struct config_section *section;
    void *target; /* that the section's entries set; NULL to skip them */
};

static void *part_of(const struct config *config, int index)
{
    return (char *)config + sections[index].part;
}

static bool read_heading(struct reader *reader, const struct config_line *heading,
                         struct error *error)
{
    const char *names[COUNT(sections)];
    for (int i = 0; i < COUNT(sections); i++)
        names[i] = sections[i].section->name;
    reader->target = NULL;
    int index = names_find(TABLE(names), heading->entry->section, "section", error);
    if (index < 0)
        return false;
    const struct config_section *section = reader->section = sections[index].section;
    if (!reader->catalogue && section != &location_section)
        return true;
    if (!section->open && *heading->entry->label)
        return fail(error, "[%s] takes no name", heading->entry->section);
    reader->target = part_of(reader->config, index);
    return !section->open || section->open(&reader->target, heading, error);
}

static struct names keys_of(const struct config_section *section)
{
    return NAMES(section->keys, section->key_count);
}

/* The key is not this section's, but it may be another's, or near to one. */
static void explain_unknown_key(const struct config_section *section, const char *name,
                                struct error *error)
{
    AUTO_FREE struct {
        const char *name, *section;
    } *all = NULL;
    int count = 0;
    for (int i = 0; i < COUNT(sections); i++) {
        const struct config_section *other = sections[i].section;
        for (int j = 0; j < other->key_count; j++) {
            APPEND(all, count)->name = other->keys[j].name;
            all[count - 1].section = other->name;
        }
    }
    int same = names_index(NAMES(all, count), name);
    int near = names_nearest(NAMES(all, count), name);
    if (same >= 0)
        error_set(error, "'%s' belongs under [%s]", name, all[same].section);
    else if (near >= 0 && names_nearest(keys_of(section), name) < 0)
        error_set(error, "unknown key '%.80s' (did you mean '%s', under [%s]?)", name,
                  all[near].name, all[near].section);
    else
        names_find(keys_of(section), name, "key", error);
}

static bool set_key(const struct reader *reader, const struct config_line *line,
                    struct error *error)
{
    const struct config_section *section = reader->section;
    if (section->set_any)
        return section->set_any(reader->target, line, error);
    int index = names_index(keys_of(section), line->entry->key);
    if (index < 0) {
        explain_unknown_key(section, line->entry->key, error);
        return false;
    }
    const struct config_key *key = &section->keys[index];
    return key->set(reader->target, line, error) || fail(error, "%s: %s", key->name, error->text);
}

static void remark_on_repeat(struct reader *reader, const struct ini_entry *entry)
{
    AUTO_FREE char *heading = xasprintf("%s %s", entry->section, entry->label);
    const char *earlier = settings_get(&reader->lines, heading, entry->key);
    if (earlier) {
        AUTO_FREE char *remark =
            xasprintf("%s:%d: '%s' is set again, so line %s has no effect; keep one", reader->path,
                      entry->line, entry->key, earlier);
        strings_add(&reader->config->remarks, remark);
    }
    AUTO_FREE char *line = xasprintf("%d", entry->line);
    settings_put(&reader->lines, heading, entry->key, line);
}

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    struct reader *reader = context;
    struct config_line line = {entry, entry->value, reader->catalogue};
    if (!entry->key)
        return read_heading(reader, &line, error);
    if (!reader->target)
        return true;
    if (!set_key(reader, &line, error))
        return false;
    remark_on_repeat(reader, entry);
    return true;
}

static bool read_file(struct reader *reader, bool must_exist, struct strings *problems)
{
    /* A link that leads nowhere is not the same as no file. */
    if (!must_exist && lstat(reader->path, &(struct stat){0}) < 0 && errno == ENOENT)
        return true;

    struct error error;
    AUTO_FREE char *text = text_read_file(reader->path, &error);
    if (!text) {
        strings_add(problems, error.text);
        return false;
    }
    inifile_parse(text, reader->path, on_entry, reader, problems);
    settings_finish(&reader->lines);
    return true;
}

bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 struct strings *problems)
{
    *config = (struct config){0};
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].section->set_defaults)
            sections[i].section->set_defaults(part_of(config, i));
    struct reader reader = {
        .config = config, .catalogue = catalogue, .path = path ? path : CONFIG_PATH};
    bool ok = read_file(&reader, path != NULL, problems);
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].section->conclude)
            sections[i].section->conclude(part_of(config, i), reader.path, problems);
    return ok;
}

bool config_load_place(struct place *place, const char *path, struct strings *problems)
{
    struct config config;
    bool ok = config_load(&config, path, NULL, problems);
    *place = config.location.place;
    config_finish(&config);
    return ok;
}

void config_print(const struct config *config, FILE *out)
{
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].section->print)
            sections[i].section->print(part_of(config, i), out);
}

void config_finish(struct config *config)
{
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].section->finish)
            sections[i].section->finish(part_of(config, i));
    strings_finish(&config->remarks);
}
