#include "config/reader.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text.h"
#include "system/paths.h"

struct reader {
    const struct config_reading *reading;
    const char *path;
    struct {
        char *heading, *key;
        int line;
    } * seen; /* where each key was last set */
    int seen_count;
    const struct config_section *section;
    void *target; /* that the section's entries set; NULL to skip them */
    struct strings *problems;
    int minor_problems;
    int companions_start; /* the count of problems when a companion's part began, or else -1 */
    bool heading_names_missing_scene;
};

static void end_part(struct reader *reader)
{
    if (reader->companions_start >= 0)
        reader->minor_problems += reader->problems->count - reader->companions_start;
    reader->companions_start = -1;
    reader->heading_names_missing_scene = false;
}

static void begin_part(struct reader *reader, const struct config_part *part)
{
    reader->companions_start = part->is_for_companion ? reader->problems->count : -1;
}

static bool read_heading(struct reader *reader, const struct config_line *heading,
                         struct error *error)
{
    const struct config_reading *reading = reader->reading;
    AUTO_FREE const char **names = xcalloc(reading->count, sizeof *names);
    for (int i = 0; i < reading->count; i++)
        names[i] = reading->parts[i].section->name;
    reader->target = NULL;
    end_part(reader);
    int index = names_find(NAMES(names, reading->count), heading->entry->section, "section", error);
    if (index < 0)
        return reading->ignores_others;
    const struct config_section *section = reader->section = reading->parts[index].section;
    begin_part(reader, &reading->parts[index]);
    if (!reading->parts[index].part)
        return true;
    if (!section->open && *heading->entry->label)
        return fail(error, "[%s] takes no name", heading->entry->section);
    reader->target = reading->parts[index].part;
    return !section->open || section->open(&reader->target, heading, error);
}

static struct names keys_of(const struct config_section *section)
{
    return NAMES(section->keys, section->key_count);
}

/* The key is not this section's, but it may be another's, or near to one. */
static void explain_unknown_key(const struct reader *reader, const char *name, struct error *error)
{
    const struct config_section *section = reader->section;
    AUTO_FREE struct {
        const char *name, *section;
    } *all = NULL;
    int count = 0;
    for (int i = 0; i < reader->reading->count; i++) {
        const struct config_section *other = reader->reading->parts[i].section;
        for (int j = 0; j < other->key_count; j++) {
            APPEND(all, count)->name = other->keys[j].name;
            all[count - 1].section = other->name;
        }
    }
    int same = names_index(NAMES(all, count), name);
    int near = names_nearest(NAMES(all, count), name);
    if (all && same >= 0)
        error_set(error, "'%s' belongs under [%s]", name, all[same].section);
    else if (all && near >= 0 && names_nearest(keys_of(section), name) < 0)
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
        explain_unknown_key(reader, line->entry->key, error);
        return false;
    }
    const struct config_key *key = &section->keys[index];
    bool ok = config_key_set(key, reader->target, line, error);
    if (reader->reading->given && (ok || *line->names_missing_scene)) {
        AUTO_FREE char *name = config_key_whole_name(key, section->name);
        strings_add(reader->reading->given, name);
    }
    if (!ok)
        return fail(error, "%s: %s", key->name, error->text);
    if (section->note_key)
        section->note_key(reader->target, index);
    return true;
}

static void remark_on_repeat(struct reader *reader, const struct ini_entry *entry)
{
    AUTO_FREE char *heading = xasprintf("%s %s", entry->section, entry->label);
    for (int i = 0; i < reader->seen_count; i++) {
        if (!name_is_shown_as(heading, reader->seen[i].heading) ||
            !name_equal(entry->key, reader->seen[i].key))
            continue;
        AUTO_FREE char *remark =
            xasprintf("%s:%d: '%s' is set again, so line %d has no effect; keep one", reader->path,
                      entry->line, entry->key, reader->seen[i].line);
        strings_add(reader->reading->remarks, remark);
        reader->seen[i].line = entry->line;
        return;
    }
    APPEND(reader->seen, reader->seen_count)->line = entry->line;
    reader->seen[reader->seen_count - 1].heading = xstrdup(heading);
    reader->seen[reader->seen_count - 1].key = xstrdup(entry->key);
}

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    struct reader *reader = context;
    struct config_line line = {entry, entry->value, reader->reading->catalogue,
                               .names_missing_scene = &reader->heading_names_missing_scene};
    if (!entry->key)
        return read_heading(reader, &line, error);
    /* A heading becomes a problem only at its first entry. */
    reader->minor_problems += reader->heading_names_missing_scene;
    reader->heading_names_missing_scene = false;
    if (!reader->target)
        return true;
    line.names_missing_scene = &(bool){false};
    if (!set_key(reader, &line, error)) {
        reader->minor_problems += *line.names_missing_scene;
        return false;
    }
    if (reader->reading->remarks)
        remark_on_repeat(reader, entry);
    return true;
}

char *config_read_text(const char *path, struct strings *problems)
{
    /* A link that leads nowhere is not the same as no file. */
    if (!path && lstat(CONFIG_PATH, &(struct stat){0}) < 0 && errno == ENOENT)
        return xstrdup("");
    struct error error;
    char *text = text_read_exact_file(path ? path : CONFIG_PATH, TEXT_FILE_LIMIT, &error);
    if (!text)
        strings_add(problems, error.text);
    return text;
}

static void read_lines(struct reader *reader, const char *text)
{
    inifile_parse(text, reader->path, on_entry, reader, reader->problems);
    for (int i = 0; i < reader->seen_count; i++) {
        free(reader->seen[i].heading);
        free(reader->seen[i].key);
    }
    free(reader->seen);
}

/* Those of a section with names, as in [output NAME], hold only once its heading is seen. A default
 * list of scenes stands even if they are missing, so its section fills that in. */
static void set_defaults(const struct config_section *section, void *part)
{
    if (section->set_defaults)
        section->set_defaults(part);
    for (int i = 0; !section->open && i < section->key_count; i++) {
        const struct config_key *key = &section->keys[i];
        struct error none;
        if (key->default_value && key->type != CONFIG_SCENES)
            config_key_set(key, part, &(struct config_line){.value = key->default_value}, &none);
    }
}

void config_read(const struct config_reading *reading, const char *text, const char *path,
                 struct strings *problems)
{
    const struct config_part *parts = reading->parts;
    const int count = reading->count;
    for (int i = 0; i < count; i++)
        if (parts[i].part)
            set_defaults(parts[i].section, parts[i].part);
    struct reader reader = {.reading = reading,
                            .path = path ? path : CONFIG_PATH,
                            .problems = problems,
                            .companions_start = -1};
    read_lines(&reader, text ? text : "");
    end_part(&reader);
    for (int i = 0; i < count; i++) {
        begin_part(&reader, &parts[i]);
        if (parts[i].part && parts[i].section->conclude)
            parts[i].section->conclude(parts[i].part, reader.path, problems);
        end_part(&reader);
    }
    if (reading->minor_problems)
        *reading->minor_problems = reader.minor_problems;
}

bool config_read_section(const struct config_section *section, void *part, const char *path,
                         struct strings *problems)
{
    struct config_reading reading = {
        .parts = &(struct config_part){section, .part = part}, .count = 1, .ignores_others = true};
    AUTO_FREE char *text = config_read_text(path, problems);
    config_read(&reading, text, path, problems);
    return text;
}
