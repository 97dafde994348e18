#include "scene/manifest.h"

#include <ctype.h>

#include "scene/manifest_keys.h"
#include "scene/sections.h"

struct loading {
    struct scene *scene;
    struct sections sections;
    int counts[SECTIONS];
    int line; /* that a failure is reported on */
};

static bool check_heading(struct loading *loading, int index, struct error *error)
{
    const struct section *section = &loading->sections.items[index];
    loading->line = section->entries[0].line;
    int kind = names_find(TABLE(manifest_sections), section->kind, "section", error);
    if (kind < 0)
        return false;
    const struct manifest_section *type = &manifest_sections[kind];
    if (!type->limit)
        return !*section->label || fail(error, "[%s] takes no name", type->name);
    if (!manifest_name_is_valid(section->label) || !isalpha((unsigned char)*section->label))
        return fail(error, "[%s NAME] needs a name of letters, digits and hyphens, a letter first",
                    type->name);
    if (++loading->counts[kind] > type->limit)
        return fail(error, "more than the limit of %d [%s] sections", type->limit, type->name);
    /* All of them become uniforms, which share one set of names. */
    for (int i = 0; i < index; i++)
        if (name_equal(loading->sections.items[i].label, section->label))
            return fail(error, "'%s' already names a %s; rename one", section->label,
                        loading->sections.items[i].kind);
    return true;
}

static bool apply_section(struct loading *loading, const struct section *section, int kind,
                          struct error *error)
{
    const struct manifest_section *type = &manifest_sections[kind];
    for (int i = 0; i < section->entry_count; i++) {
        loading->line = section->entries[i].line;
        if (names_find(NAMES(type->keys, type->key_count), section->entries[i].key, "key", error) <
            0)
            return false;
    }

    void *item = type->add(loading->scene, section->label);
    bool is_screen = loading->scene->pass_count == loading->counts[SECTION_PASS];
    for (int i = 0; i < type->key_count; i++) {
        const struct manifest_key *key = &type->keys[i];
        const struct entry *entry = section_entry(section, key->name);
        loading->line = (entry ? entry : section->entries)->line;
        if (!entry && key->required)
            return fail(error, "[%s %s] needs '%s = ...'", type->name, section->label, key->name);
        if (entry && key->offscreen_only && is_screen)
            return fail(error,
                        "the last pass is the screen, so it takes no '%s'; add a pass "
                        "after it that reads it",
                        key->name);
        if (entry && !key->apply(loading->scene, item, entry->value, error))
            return false;
    }
    return true;
}

static bool apply_sections_of_kind(struct loading *loading, int kind, struct error *error)
{
    for (int i = 0; i < loading->sections.count; i++) {
        const struct section *section = &loading->sections.items[i];
        if (name_equal(section->kind, manifest_sections[kind].name) &&
            !apply_section(loading, section, kind, error))
            return false;
    }
    return true;
}

static bool check_inputs(struct loading *loading, const struct section *section,
                         struct error *error)
{
    const struct scene *scene = loading->scene;
    int index = names_index(NAMES(scene->passes, scene->pass_count), section->label);
    for (int i = 0; index >= 0 && i < scene->passes[index].alias_count; i++) {
        const char *source = scene->passes[index].aliases[i].source;
        loading->line = section_entry(section, "inputs")->line;
        if (names_index(NAMES(scene->textures, scene->texture_count), source) < 0 &&
            names_index(NAMES(scene->passes, scene->pass_count - 1), source) < 0)
            return fail(error, "'%s' is not a texture, or a pass before the screen's", source);
    }
    return true;
}

static bool apply_sections(struct loading *loading, struct error *error)
{
    /* First, so that a later format is named as the cause before its novelties are. */
    if (!apply_sections_of_kind(loading, SECTION_SCENE, error))
        return false;
    for (int i = 0; i < loading->sections.count; i++)
        if (!check_heading(loading, i, error))
            return false;
    for (int kind = SECTION_SCENE + 1; kind < SECTIONS; kind++)
        if (!apply_sections_of_kind(loading, kind, error))
            return false;
    for (int i = 0; i < loading->sections.count; i++)
        if (!check_inputs(loading, &loading->sections.items[i], error))
            return false;
    loading->line = 1;
    return loading->scene->pass_count ||
           fail(error, "nothing is drawn; add [pass screen] with 'shader = FILE'");
}

bool manifest_load(struct scene *scene, struct error *error)
{
    struct loading loading = {.scene = scene};
    bool ok = sections_read(&loading.sections, scene->path, error) &&
              (apply_sections(&loading, error) ||
               fail(error, "%s:%d: %s", scene->path, loading.line, error->text));
    sections_finish(&loading.sections);
    return ok;
}
