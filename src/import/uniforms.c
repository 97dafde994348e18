#include "import/uniforms.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "feed/feeds.h"
#include "glsl/constant.h"
#include "glsl/rewrite.h"
#include "import/pictures_beside.h"
#include "import/uniform_hints.h"

static const double USUAL_LIMIT = 1e6;

enum { SAMPLER_LIMIT = 64 }; /* each one means a search of the scene folders */

static bool type_for(const char *glsl, enum parameter_type *type)
{
    static const struct {
        const char *name;
        enum parameter_type type;
    } types[] = {{"float", PARAMETER_NUMBER}, {"int", PARAMETER_INTEGER},
                 {"bool", PARAMETER_SWITCH},  {"vec2", PARAMETER_VEC2},
                 {"vec3", PARAMETER_VEC3},    {"vec4", PARAMETER_VEC4}};
    int index = names_index(TABLE(types), glsl);
    *type = types[MAX(index, 0)].type;
    return index >= 0;
}

bool parameter_set_initial(struct parameter *parameter, const double numbers[VALUE_NUMBERS])
{
    bool is_exact = true;
    for (int i = 0; i < parameter_size(parameter); i++) {
        double number = clamp(numbers[i], -NUMBER_LIMIT, NUMBER_LIMIT);
        if (parameter->type == PARAMETER_SWITCH)
            number = number != 0;
        else if (parameter->type == PARAMETER_INTEGER)
            number = trunc(number);
        if (fabs(number) > USUAL_LIMIT) {
            parameter->low = -NUMBER_LIMIT;
            parameter->high = NUMBER_LIMIT;
        }
        is_exact &= number == numbers[i];
        parameter->initial.numbers[i] = number;
    }
    return is_exact;
}

struct parameter *scene_add_parameter(struct scene *scene, const char *name, const char *glsl_type,
                                      const char *help)
{
    enum parameter_type type;
    if (!type_for(glsl_type, &type) || scene->parameter_count == PARAMETER_LIMIT ||
        names_index(NAMES(scene->parameters, scene->parameter_count), name) >= 0)
        return NULL;
    struct parameter *parameter = &scene->parameters[scene->parameter_count++];
    *parameter = (struct parameter){.name = xstrdup(name),
                                    .help = xstrdup(help),
                                    .type = type,
                                    .low = -USUAL_LIMIT,
                                    .high = USUAL_LIMIT,
                                    .initial.choice = NO_CHOICE};
    return parameter;
}

/* Without an initialiser it starts at 1, which as a factor or a divisor does least harm. */
static void add_parameter(struct scene *scene, const struct symbols *symbols,
                          const struct global *uniform)
{
    struct parameter *parameter =
        uniform->is_array
            ? NULL
            : scene_add_parameter(scene, uniform->name, uniform->type, "A uniform of the shader");
    if (!parameter)
        return;
    uniform_hint_if_time_or_size(scene, symbols, uniform);
    double numbers[CONSTANT_SIZE];
    AUTO_FREE char *initial = symbols_expand(symbols, uniform->initial ? uniform->initial : "1");
    bool is_exact = constant_evaluate(initial, numbers);
    if (parameter_set_initial(parameter, numbers) && is_exact)
        return;
    char value[VALUE_TEXT_SIZE];
    parameter_format(parameter, &parameter->initial, value);
    scene_add_notice(scene,
                     "the uniform '%s' starts at %s, which may not be what the shader says; give "
                     "it plain numbers, of up to a billion",
                     uniform->name, value);
}

static void add_sampler(struct scene *scene, struct pass_spec *pass, const char *name,
                        const char *last_frame)
{
    if (names_index(NAMES(pass->aliases, pass->alias_count), name) >= 0 ||
        names_index(NAMES(scene->textures, scene->texture_count), name) >= 0)
        return;
    const struct known_uniform *known = dialect_uniform(scene->dialect, name);
    if (last_frame && dialect_is_last_frame(scene->dialect, name))
        pass_add_alias(pass, name, last_frame);
    else if (known && known->meaning == MEANS_BLACK)
        scene_add_placeholder(scene, name, "black");
    else
        scene_add_picture_beside(scene, name);
}

/* glslViewer gives the size of u_tex0 as u_tex0Resolution. Returns that sampler's name, or NULL. */
static char *sampler_measured_by(const struct symbols *symbols, const struct global *uniform)
{
    if (uniform->initial || !text_ends_with(uniform->name, SIZE_SUFFIX))
        return NULL;
    int length = (int)(strlen(uniform->name) - strlen(SIZE_SUFFIX));
    AUTO_FREE char *stem = xasprintf("%.*s", length, uniform->name);
    const struct global *sampler = symbols_global(symbols, stem);
    bool is_sampler = sampler ? text_starts_with(sampler->type, "sampler")
                              : text_starts_with(stem, "u_tex") && stem[strlen("u_tex")] &&
                                    strchr("0123456789", stem[strlen("u_tex")]);
    return is_sampler ? xstrdup(stem) : NULL;
}

/* A dialect's own name is a parameter if the shader gives it a value. */
static bool is_fed(const struct scene *scene, const struct global *uniform)
{
    bool is_known =
        dialect_uniform(uniform->initial ? DIALECT_COMMON : scene->dialect, uniform->name);
    return is_known || feeds_have_uniform(uniform->name) ||
           text_starts_with(uniform->name, SIZE_PREFIX);
}

/* Many shaders from GLSL Sandbox declare the last frame and never read it, and in twigl `b` is
 * as often a variable. */
static bool reads_last_frame(const struct scene *scene, const struct pass_spec *pass,
                             const struct symbols *symbols)
{
    if (scene->dialect == DIALECT_TWIGL_GEEK &&
        !symbols_lack_any(symbols, "texture texture2D textureLod textureProj texelFetch"))
        return false;
    for (int i = 0; i < pass->alias_count; i++) {
        const char *name = pass->aliases[i].sampler;
        if (dialect_is_last_frame(scene->dialect, name) && symbols_read(symbols, name))
            return true;
    }
    return false;
}

bool scene_adopt_uniforms(struct scene *scene, struct pass_spec *pass,
                          const struct symbols *symbols, const char *last_frame)
{
    int samplers = 0;
    for (int i = 0; i < symbols->global_count; i++) {
        const struct global *global = &symbols->globals[i];
        if (global->storage != STORAGE_UNIFORM)
            continue;
        AUTO_FREE char *sampler = text_starts_with(global->type, "sampler")
                                      ? xstrdup(global->name)
                                      : sampler_measured_by(symbols, global);
        if (sampler && samplers++ < SAMPLER_LIMIT)
            add_sampler(scene, pass, sampler, last_frame);
        else if (!sampler && !is_fed(scene, global))
            add_parameter(scene, symbols, global);
    }
    const struct known_uniform *known;
    for (int i = 0; (known = dialect_uniform_at(scene->dialect, i)); i++)
        if (!strcmp(known->type, "sampler2D") && symbols_lack(symbols, known->name))
            add_sampler(scene, pass, known->name, last_frame);
    return reads_last_frame(scene, pass, symbols);
}
