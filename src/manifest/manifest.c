#include "manifest/manifest.h"

#include <ctype.h>

#include "base/inivalue.h"
#include "base/memory.h"
#include "base/text.h"
#include "manifest/keys.h"
#include "manifest/sections.h"

enum { USUAL_KEY_PERIOD = 5 };

/* In the order they are applied: each may refer to those before it. */
enum { SECTION_SCENE, SECTION_PARAMETER, SECTION_PHASE, SECTION_TEXTURE, SECTION_PASS, SECTIONS };

static const struct kind {
    const char *name;
    int limit; /* how many there can be, each with a name; 0 for one without a name */
    const struct manifest_keys *keys;
} kinds[SECTIONS] = {
    [SECTION_SCENE] = {"scene", 0, &manifest_scene},
    [SECTION_PARAMETER] = {"parameter", PARAMETER_LIMIT, &manifest_parameter},
    [SECTION_PHASE] = {"phase", PHASE_LIMIT, &manifest_phase},
    [SECTION_TEXTURE] = {"texture", TEXTURE_LIMIT, &manifest_texture},
    [SECTION_PASS] = {"pass", PASS_LIMIT, &manifest_pass},
};

struct manifest {
    struct scene *scene;
    struct sections sections;
    int counts[SECTIONS];
    int line; /* that a failure is reported on */
};

static bool check_heading(struct manifest *manifest, int index, struct error *error)
{
    const struct section *section = &manifest->sections.items[index];
    manifest->line = section->line;
    int kind = names_find(TABLE(kinds), section->kind, "section", error);
    if (kind < 0)
        return false;
    const struct kind *type = &kinds[kind];
    if (!type->limit)
        return !*section->label || fail(error, "[%s] takes no name", type->name);
    if (!manifest_name_is_valid(section->label) || !isalpha((unsigned char)*section->label))
        return fail(
            error, "[%s NAME] needs a name of up to %d letters, digits and hyphens, a letter first",
            type->name, NAME_LIMIT);
    if (++manifest->counts[kind] > type->limit)
        return fail(error, "more than the limit of %d [%s] sections", type->limit, type->name);
    /* All of them become uniforms, which share one set of names. */
    for (int i = 0; i < index; i++)
        if (name_equal(manifest->sections.items[i].label, section->label))
            return fail(error, "'%s' already names a %s; rename one", section->label,
                        manifest->sections.items[i].kind);
    return true;
}

static struct names keys_of(int kind)
{
    return NAMES(kinds[kind].keys->items, kinds[kind].keys->count);
}

static bool check_key(const char *key, int kind, struct error *error)
{
    if (names_find(keys_of(kind), key, "key", error) >= 0)
        return true;
    for (int other = 0; other < SECTIONS; other++)
        if (names_index(keys_of(other), key) >= 0)
            return fail(error, "%s; '%s' belongs under [%s%s]", error->text, key, kinds[other].name,
                        kinds[other].limit ? " NAME" : "");
    return false;
}

static bool apply_entry(struct scene *scene, void *item, const struct manifest_key *key,
                        const struct entry *entry, struct error *error)
{
    AUTO_FREE char *value =
        key->is_prose ? inivalue_read_prose(entry->written) : inivalue_read(entry->written);
    int earlier_notices = scene->notices.count;
    if (key->is_prose && !text_is_utf8(value))
        scene_add_notice(scene,
                         "it is not UTF-8, so some letters show as '?'; save the file as that");
    if (!key->apply(scene, item, value, error)) {
        inivalue_explain(entry->written, error);
        return false;
    }
    for (int i = earlier_notices; i < scene->notices.count; i++) {
        AUTO_FREE char *unplaced = scene->notices.items[i];
        scene->notices.items[i] = xasprintf("line %d: %s", entry->line, unplaced);
    }
    return true;
}

static bool apply_section(struct manifest *manifest, struct section *section, int kind,
                          struct error *error)
{
    for (int i = 0; i < section->entry_count; i++) {
        manifest->line = section->entries[i].line;
        if (!check_key(section->entries[i].key, kind, error))
            return false;
    }

    const struct kind *type = &kinds[kind];
    section->item = type->keys->add(manifest->scene, section->label);
    bool is_screen = manifest->scene->pass_count == manifest->counts[SECTION_PASS];
    for (int i = 0; i < type->keys->count; i++) {
        const struct manifest_key *key = &type->keys->items[i];
        const struct entry *entry = section_entry(section, key->name);
        manifest->line = entry ? entry->line : section->line;
        if (!entry && key->required)
            return fail(error, "[%s %s] needs '%s = ...'", type->name, section->label, key->name);
        if (entry && key->offscreen_only && is_screen)
            return fail(error,
                        "the last pass is the screen, so it takes no '%s'; add a pass "
                        "after it that reads it",
                        key->name);
        if (entry && key->is_of_size && is_screen && !manifest->scene->has_overlay_pass)
            return fail(error,
                        "the last pass is the screen, so it takes no '%s'; add a pass "
                        "after it that reads it, or lay it over another with 'over = PASS'",
                        key->name);
        if (entry && (key->offscreen_only || key->is_of_size) &&
            ((struct pass_spec *)section->item)->is_decal)
            return fail(error, "a pass with 'onto' has no texture, so it takes no '%s'; remove it",
                        key->name);
        if (entry && key->screen_only && !is_screen)
            return fail(error, "only the last pass takes '%s'; move [pass %s] to the end",
                        key->name, section->label);
        if (entry && !key->is_deferred &&
            !apply_entry(manifest->scene, section->item, key, entry, error))
            return false;
    }
    return true;
}

static bool apply_sections_of_kind(struct manifest *manifest, int kind, struct error *error)
{
    for (int i = 0; i < manifest->sections.count; i++) {
        struct section *section = &manifest->sections.items[i];
        if (name_equal(section->kind, kinds[kind].name) &&
            !apply_section(manifest, section, kind, error))
            return false;
    }
    return true;
}

static bool apply_deferred_keys(struct manifest *manifest, const struct section *section,
                                struct error *error)
{
    const struct manifest_keys *keys = kinds[names_index(TABLE(kinds), section->kind)].keys;
    for (int i = 0; i < keys->count; i++) {
        const struct entry *entry = section_entry(section, keys->items[i].name);
        if (!entry || !keys->items[i].is_deferred)
            continue;
        manifest->line = entry->line;
        if (!apply_entry(manifest->scene, section->item, &keys->items[i], entry, error))
            return false;
    }
    return true;
}

static bool apply_sections(struct manifest *manifest, struct error *error)
{
    /* First, so that a newer format is reported before its unknown keys are. */
    if (!apply_sections_of_kind(manifest, SECTION_SCENE, error))
        return false;
    for (int i = 0; i < manifest->sections.count; i++)
        if (!check_heading(manifest, i, error))
            return false;
    for (int kind = SECTION_SCENE + 1; kind < SECTIONS; kind++)
        if (!apply_sections_of_kind(manifest, kind, error))
            return false;
    for (int i = 0; i < manifest->sections.count; i++)
        if (!apply_deferred_keys(manifest, &manifest->sections.items[i], error))
            return false;
    manifest->line = 1;
    return manifest->scene->pass_count ||
           fail(error, "nothing is drawn; add [pass screen] with 'shader = FILE'");
}

bool manifest_load(struct scene *scene, struct error *error)
{
    struct manifest manifest = {.scene = scene};
    scene->key_period = USUAL_KEY_PERIOD;
    bool ok = sections_read(&manifest.sections, scene->path, error) &&
              (apply_sections(&manifest, error) ||
               fail(error, "%s:%d: %s", scene->path, manifest.line, error->text));
    sections_finish(&manifest.sections);
    return ok;
}
