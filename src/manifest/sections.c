#include "manifest/sections.h"

#include <string.h>

#include "base/inifile.h"
#include "base/memory.h"
#include "base/text.h"

enum { SECTION_LIMIT = 256, ENTRY_LIMIT = 64 }; /* far beyond any valid manifest */

const struct entry *section_entry(const struct section *section, const char *key)
{
    int index = names_index(NAMES(section->entries, section->entry_count), key);
    return index < 0 ? NULL : &section->entries[index];
}

static struct section *section_for(struct sections *sections, const struct ini_entry *entry)
{
    for (int i = 0; i < sections->count; i++) {
        struct section *section = &sections->items[i];
        if (name_equal(section->kind, entry->section) && name_equal(section->label, entry->label))
            return section;
    }
    struct section *section = APPEND(sections->items, sections->count);
    section->kind = xstrdup(entry->section);
    section->label = xstrdup(entry->label);
    section->line = sections->heading_line;
    return section;
}

static bool on_entry(void *context, const struct ini_entry *entry, struct error *error)
{
    struct sections *sections = context;
    if (!entry->key) {
        sections->heading_line = entry->line;
        return true;
    }
    if (sections->count == SECTION_LIMIT)
        return fail(error, "more than %d sections", SECTION_LIMIT);
    struct section *section = section_for(sections, entry);
    if (section->entry_count == ENTRY_LIMIT)
        return fail(error, "more than %d keys in one section", ENTRY_LIMIT);
    const struct entry *earlier = section_entry(section, entry->key);
    if (earlier)
        return fail(error, "'%s' is already set on line %d; keep one", entry->key, earlier->line);
    *APPEND(section->entries, section->entry_count) =
        (struct entry){xstrdup(entry->key), xstrdup(entry->written), entry->line};
    return true;
}

bool sections_read(struct sections *sections, const char *path, struct error *error)
{
    AUTO_FREE char *text = text_read_file(path, error);
    if (!text)
        return false;
    struct strings problems = {0};
    inifile_parse(text, path, on_entry, sections, &problems);
    bool ok = !problems.count || fail(error, "%s", problems.items[0]);
    strings_finish(&problems);
    return ok;
}

void sections_finish(struct sections *sections)
{
    for (int i = 0; i < sections->count; i++) {
        struct section *section = &sections->items[i];
        for (int j = 0; j < section->entry_count; j++) {
            free(section->entries[j].key);
            free(section->entries[j].written);
        }
        free(section->entries);
        free(section->kind);
        free(section->label);
    }
    free(sections->items);
    *sections = (struct sections){0};
}
