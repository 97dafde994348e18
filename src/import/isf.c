#include "import/isf.h"

#include <string.h>

#include "base/memory.h"
#include "import/isf_header.h"
#include "import/isf_inputs.h"
#include "import/pasted.h"
#include "scene/formula.h"

enum { ISF_PASS_LIMIT = PASS_LIMIT - 1 }; /* one more may be needed to show the last */

struct import {
    struct scene *scene;
    const char *text;
    const cJSON *header;
    struct buffer declarations;
    const char *targets[ISF_PASS_LIMIT]; /* of each of the scene's passes so far, or "" */
};

/* The first version of ISF describes persistent buffers in a list of their own. */
static const cJSON *property_of(const struct import *import, const cJSON *pass, const char *key)
{
    const cJSON *buffers = cJSON_GetObjectItem(import->header, "PERSISTENT_BUFFERS");
    const cJSON *buffer = cJSON_GetObjectItem(buffers, isf_text(pass, "TARGET"));
    const cJSON *own = cJSON_GetObjectItem(pass, key);
    return own ? own : cJSON_GetObjectItem(buffer, key);
}

static bool read_side(const struct import *import, const cJSON *pass, const char *key,
                      char **formula, struct error *error)
{
    const cJSON *side = property_of(import, pass, key);
    if (!side)
        return true;
    AUTO_FREE char *text =
        cJSON_IsString(side) ? xstrdup(side->valuestring) : xasprintf("%g", isf_number(side, NAN));
    *formula = formula_bind(text, import->scene);
    return *formula || fail(error,
                            "cannot work out the %s '%.80s'; use arithmetic on $WIDTH, $HEIGHT and "
                            "its inputs",
                            key, text);
}

/* `entry` is NULL for the one pass of a shader that lists none. */
static bool add_pass(struct import *import, const cJSON *entry, int index, struct error *error)
{
    struct scene *scene = import->scene;
    const char *target = isf_text(entry, "TARGET");
    import->targets[scene->pass_count] = target;
    AUTO_FREE char *name = xasprintf("pass-%d", index);
    struct pass_spec *pass = scene_add_pass(scene, name);
    pass->prelude = xasprintf("const int PASSINDEX = %d;\n", index);
    pass->fragment = (struct code){xstrdup(scene->path), xstrdup(import->text)};
    if (!*target)
        return true;
    pass->wants_float = isf_number(property_of(import, entry, "FLOAT"), 0) > 0;
    return isf_declare_image(target, &import->declarations, error) &&
           read_side(import, entry, "WIDTH", &pass->width_formula, error) &&
           read_side(import, entry, "HEIGHT", &pass->height_formula, error);
}

/* A pass with no target draws on the screen, so only the last such is ever seen. */
static bool add_passes(struct import *import, struct error *error)
{
    const cJSON *entries = cJSON_GetObjectItem(import->header, "PASSES");
    int count = cJSON_GetArraySize(entries);
    if (count > ISF_PASS_LIMIT)
        return fail(error, "it has more than the limit of %d passes", ISF_PASS_LIMIT);
    bool ok = count || add_pass(import, NULL, 0, error);
    for (int i = 0; ok && i < count; i++) {
        const cJSON *entry = cJSON_GetArrayItem(entries, i);
        if (*isf_text(entry, "TARGET") || i == count - 1)
            ok = add_pass(import, entry, i, error);
    }
    return ok;
}

/* Several passes may share a target. Each reads what was drawn there most lately, in this frame or
 * else in the one before. */
static void connect_targets(const struct import *import)
{
    struct scene *scene = import->scene;
    int count = scene->pass_count;
    for (int reader = 0; reader < count; reader++) {
        struct pass_spec *pass = &scene->passes[reader];
        for (int back = 1; back <= count; back++) {
            int writer = (reader - back + count) % count;
            const char *target = import->targets[writer];
            if (*target && names_index(NAMES(pass->aliases, pass->alias_count), target) < 0)
                pass_add_alias(pass, target, scene->passes[writer].name);
        }
    }
}

static void add_vertex_shader(struct scene *scene)
{
    const char *file = basename(scene->path);
    const char *dot = strrchr(file, '.');
    AUTO_FREE char *name =
        xasprintf("%.*s.vs", (int)(dot ? (size_t)(dot - file) : strlen(file)), file);
    struct error ignored;
    AUTO_FREE char *path = folders_find(&scene->folders, scene->home, scene->path, name, &ignored);
    for (int i = 0; path && i < scene->pass_count; i++)
        scene->passes[i].vertex_path = xstrdup(path);
}

static void describe(struct scene *scene, const cJSON *header)
{
    const char *description = isf_text(header, "DESCRIPTION");
    const char *credit = isf_text(header, "CREDIT");
    free(scene->description);
    scene->description = *description && *credit ? xasprintf("%s (%s)", description, credit)
                                                 : xasprintf("%s%s", description, credit);
}

bool isf_load(struct scene *scene, const char *text, struct error *error)
{
    cJSON *header = isf_read_header(text, scene->path, error);
    if (!header)
        return false;
    scene->dialect = DIALECT_ISF;
    describe(scene, header);
    struct import import = {.scene = scene, .text = text, .header = header};
    buffer_printf(&import.declarations, "#include \"lib/compat/isf.glsl\"\n");
    bool ok =
        isf_add_inputs(scene, header, &import.declarations, error) && add_passes(&import, error);
    scene->common = (struct code){xasprintf("%s (header)", scene->path), import.declarations.data};
    if (ok) {
        connect_targets(&import);
        add_vertex_shader(scene);
        ok = pasted_feed_passes(scene, NULL, error);
    } else {
        error_set(error, "%s: %s", scene->path, error->text);
    }
    if (ok && *import.targets[scene->pass_count - 1])
        scene_add_copy_pass(scene, scene->passes[scene->pass_count - 1].name);
    cJSON_Delete(header);
    return ok;
}
