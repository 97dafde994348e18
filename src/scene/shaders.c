#include "scene/shaders.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "landscape/source.h"

static char *find_included(const void *context, const char *from, const char *name,
                           struct error *error)
{
    const struct scene *scene = context;
    return folders_find(&scene->folders, scene->home, from, name, error);
}

struct shader_spec scene_shader_spec(const struct scene *scene, const struct pass_spec *pass)
{
    bool is_copy_pass = pass->fragment.text && !strcmp(pass->fragment.text, COPY_SHADER);
    /* A layer has copies of the passes, so an address would not tell. */
    bool is_last = pass->name == scene->passes[scene->pass_count - 1].name;
    return (struct shader_spec){
        .dialect = scene->dialect,
        .prelude = pass->prelude,
        .common = is_copy_pass ? (struct code){0} : scene->common,
        .fragment = pass->fragment,
        .vertex = {.path = pass->vertex_path},
        .includer = {find_included, scene},
        .data_folder = scene->folders.data,
        .is_plain_es100 = scene->is_built_in,
        .is_over_black = scene->dialect == DIALECT_ISF && is_last,
    };
}

static void add_macro(struct strings *macros, const char *name, const char *word)
{
    AUTO_FREE char *macro = xasprintf("%s_%s", name, word);
    for (char *letter = macro; *letter; letter++)
        *letter = *letter == '-' ? '_' : (char)toupper((unsigned char)*letter);
    strings_add(macros, macro);
}

static const char *word_for(const struct parameter *parameter, int choice)
{
    const char *landscape = parameter_landscape(parameter, choice);
    if (landscape)
        return landscape_is_panorama(landscape) ? "panorama" : "flat";
    return parameter->choices.items[choice];
}

/* stage = white defines STAGE_WHITE. A macro, unlike a uniform, leaves the other choices' code
 * out, and VC4 pays for all the code that is there. */
static struct strings macros_for(const struct scene *scene, const struct value *values)
{
    struct strings macros = {0};
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        bool is_for_opening = scene->has_opening && i == scene_public_parameters(scene);
        if (!is_for_opening && parameter_compiles_apart(parameter, values[i].choice, NO_CHOICE))
            add_macro(&macros, parameter->name, word_for(parameter, values[i].choice));
    }
    if (scene_is_opening(scene, values))
        strings_add(&macros, "OPENING");
    for (int i = 0; i < scene->texture_count; i++)
        if (scene->textures[i].replaced)
            add_macro(&macros, scene->textures[i].name, "replaced");
    return macros;
}

bool scene_build_shaders(struct shader_pair *pair, const struct scene *scene,
                         const struct pass_spec *pass, const struct value *values,
                         struct language language, struct attempt attempt, struct error *error)
{
    struct shader_spec spec = scene_shader_spec(scene, pass);
    struct strings macros = macros_for(scene, values);
    bool ok = shader_pair_build(pair, &spec, &macros, language, attempt, error);
    strings_finish(&macros);
    return ok;
}
