#include "import/shadertoy.h"

#include <cJSON.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "import/json_size.h"

enum { BUFFER_LIMIT = 4, CHANNELS = 4, INPUT_LIMIT = 64 };

struct import {
    struct scene *scene;
    const char *label;
    const cJSON *tabs[BUFFER_LIMIT + 1]; /* one for each of the scene's passes so far */
    struct strings unsupported;
};

/* The site's own export and its API name some fields differently. */
static const char *text_field(const cJSON *object, const char *key, const char *other_key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    text = text ? text : cJSON_GetStringValue(cJSON_GetObjectItem(object, other_key));
    return text ? text : "";
}

static bool field_is(const cJSON *object, const char *key, const char *value)
{
    return !strcmp(text_field(object, key, NULL), value);
}

static void note_unsupported(struct import *import, const char *kind)
{
    if (names_index(NAMES(import->unsupported.items, import->unsupported.count), kind) < 0)
        strings_add(&import->unsupported, kind);
}

static bool read_code(const struct import *import, const cJSON *tab, const char *title,
                      struct code *code, struct error *error)
{
    const char *text = text_field(tab, "code", NULL);
    code->path = xasprintf("%s (%s)", import->label, title);
    code->text = text_decode(text, strlen(text), error);
    return code->text;
}

static bool add_tab(struct import *import, const cJSON *tab, const char *name, const char *title,
                    struct error *error)
{
    import->tabs[import->scene->pass_count] = tab;
    struct pass_spec *pass = scene_add_pass(import->scene, name);
    pass->wants_float = pass->keeps_discarded = field_is(tab, "type", "buffer");
    return read_code(import, tab, title, &pass->fragment, error);
}

static bool add_tabs(struct import *import, const cJSON *tabs, struct error *error)
{
    struct scene *scene = import->scene;
    const cJSON *image = NULL;
    const cJSON *tab;
    bool ok = true;
    cJSON_ArrayForEach(tab, tabs)
    {
        if (field_is(tab, "type", "buffer")) {
            if (scene->pass_count == BUFFER_LIMIT)
                return fail(error, "it has more than %d buffers", BUFFER_LIMIT);
            AUTO_FREE char *name = xasprintf("buffer-%c", 'a' + scene->pass_count);
            AUTO_FREE char *title = xasprintf("Buffer %c", 'A' + scene->pass_count);
            const char *given = text_field(tab, "name", NULL);
            ok = ok && add_tab(import, tab, name, strncmp(given, "Buf", 3) ? title : given, error);
        } else if (field_is(tab, "type", "common") && !scene->common.path) {
            ok = ok && read_code(import, tab, "Common", &scene->common, error);
        } else if (field_is(tab, "type", "image") || field_is(tab, "type", "")) {
            image = tab;
        }
    }
    return ok && (image ? add_tab(import, image, "image", "Image", error)
                        : fail(error, "it has no Image tab; export it from Shadertoy again"));
}

static struct sampling sampling_of(const cJSON *input)
{
    const cJSON *sampler = cJSON_GetObjectItem(input, "sampler");
    struct sampling sampling = {.repeat = field_is(sampler, "wrap", "repeat"),
                                .upside_down = field_is(sampler, "vflip", "false")};
    if (field_is(sampler, "filter", "nearest"))
        sampling.filter = FILTER_NEAREST;
    else if (field_is(sampler, "filter", "mipmap"))
        sampling.filter = FILTER_MIPMAP;
    return sampling;
}

static struct pass_spec *buffer_behind(const struct import *import, const cJSON *input)
{
    /* An id is a text or a number. cJSON would take for ever to compare nested objects. */
    const cJSON *id = cJSON_GetObjectItem(input, "id");
    for (int i = 0; id && !id->child && i < import->scene->pass_count - 1; i++) {
        const cJSON *output =
            cJSON_GetArrayItem(cJSON_GetObjectItem(import->tabs[i], "outputs"), 0);
        if (cJSON_Compare(cJSON_GetObjectItem(output, "id"), id, true))
            return &import->scene->passes[i];
    }
    return NULL;
}

/* The site's pictures are not ours to ship, but one that is saved beside the file is used. */
static char *picture_for(struct import *import, const cJSON *input, const char *kind)
{
    const struct scene *scene = import->scene;
    bool is_picture = !strcmp(kind, "texture");
    struct error ignored;
    const char *name = basename(text_field(input, "filepath", "src"));
    char *path =
        is_picture ? folders_find(&scene->folders, scene->home, scene->path, name, &ignored) : NULL;
    if (path)
        return path;
    const char *placeholder = "grey";
    if (is_picture || !strcmp(kind, "volume"))
        placeholder = "noise";
    else if (!strcmp(kind, "keyboard") || !strcmp(kind, "buffer"))
        placeholder = "black";
    if (strcmp(kind, "buffer") != 0)
        note_unsupported(import, kind);
    return xasprintf("%s/textures/%s.png", scene->folders.data, placeholder);
}

static void add_input(struct import *import, struct pass_spec *pass, const cJSON *input)
{
    struct scene *scene = import->scene;
    double channel = cJSON_GetNumberValue(cJSON_GetObjectItem(input, "channel"));
    if (!(channel >= 0 && channel < CHANNELS) || pass->alias_count == CHANNELS)
        return;
    AUTO_FREE char *sampler = xasprintf("iChannel%d", (int)channel);
    const char *kind = text_field(input, "ctype", "type");
    struct pass_spec *buffer = strcmp(kind, "buffer") ? NULL : buffer_behind(import, input);
    if (buffer) {
        struct input_alias *alias = pass_add_alias(pass, sampler, buffer->name);
        alias->has_sampling = true;
        alias->sampling = sampling_of(input);
        if (alias->sampling.filter == FILTER_MIPMAP)
            buffer->sampling.filter = FILTER_MIPMAP;
    } else if (scene->texture_count < TEXTURE_LIMIT) {
        struct texture_spec *texture = &scene->textures[scene->texture_count++];
        *texture =
            (struct texture_spec){xasprintf("%s-%s", pass->name, sampler),
                                  picture_for(import, input, kind), .sampling = sampling_of(input)};
        pass_add_alias(pass, sampler, texture->name);
    } else {
        note_unsupported(import, "pictures after the 16th");
    }
}

static void add_inputs(struct import *import)
{
    struct scene *scene = import->scene;
    for (int i = 0; i < scene->pass_count; i++) {
        const cJSON *input;
        int count = 0;
        cJSON_ArrayForEach(input, cJSON_GetObjectItem(import->tabs[i], "inputs"))
        {
            if (count++ < INPUT_LIMIT)
                add_input(import, &scene->passes[i], input);
        }
    }
    if (import->unsupported.count) {
        struct error notice = {"it has a stand-in for inputs that moonpane lacks:"};
        for (int i = 0; i < import->unsupported.count; i++)
            error_append(&notice, "%s %s", i ? "," : "", import->unsupported.items[i]);
        scene_add_notice(scene, "%s", notice.text);
    }
}

static bool load_shader(struct scene *scene, const cJSON *shader, const char *label,
                        struct error *error)
{
    const cJSON *tabs = cJSON_GetObjectItem(shader, "renderpass");
    if (!cJSON_IsArray(tabs))
        return fail(error,
                    "this JSON is not a shader exported from Shadertoy: it has no \"renderpass\"");
    const cJSON *info = cJSON_GetObjectItem(shader, "info");
    free(scene->description);
    const char *author = text_field(info, "username", NULL);
    scene->description =
        xasprintf("%s%s%s", text_field(info, "name", NULL), *author ? ", by " : "", author);

    scene->is_export = true;
    struct import import = {.scene = scene, .label = label};
    bool ok = add_tabs(&import, tabs, error);
    if (ok)
        add_inputs(&import);
    if (ok && scene->pass_count > 1)
        scene_add_copy_pass(scene, "image");
    strings_finish(&import.unsupported);
    return ok;
}

bool shadertoy_load(struct scene *scene, const char *text, const char *label, struct error *error)
{
    if (!json_size_check(text, error))
        return fail(error, "%s: %s", label, error->text);
    const char *end = text;
    cJSON *json = cJSON_ParseWithOpts(text, &end, true);
    if (!json)
        return fail(error, "%s:%d: the JSON is damaged here; export it again", scene->path,
                    text_line_at(text, end));
    const cJSON *wrapped = cJSON_GetObjectItem(json, "Shader");
    bool ok = load_shader(scene, wrapped ? wrapped : json, label, error);
    cJSON_Delete(json);
    return ok || fail(error, "%s: %s", label, error->text);
}
