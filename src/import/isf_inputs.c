#include "import/isf_inputs.h"

#include <string.h>

#include "base/memory.h"
#include "glsl/rewrite.h"
#include "import/isf_header.h"
#include "import/uniforms.h"

enum { INPUT_LIMIT = 256, NAME_LIMIT = 64 };

static const struct input_type {
    const char *name, *glsl;
    const char *silence; /* the picture that stands in for a sound */
} types[] = {
    {"float", "float", NULL}, {"long", "int", NULL},   {"bool", "bool", NULL},
    {"event", "bool", NULL},  {"color", "vec4", NULL}, {"point2D", "vec2", NULL},
    {"image", NULL, NULL},    {"audio", NULL, "grey"}, {"audioFFT", NULL, "black"},
};

static bool check_name(const char *name, struct error *error)
{
    struct tokens tokens;
    tokens_start(&tokens, name);
    struct token token = tokens_next(&tokens);
    return (token_is_name(token) && token_is(token, name) && token.length <= NAME_LIMIT) ||
           fail(error, "'%.*s' cannot be a name in GLSL; use up to %d letters, digits and '_'",
                NAME_LIMIT, name, NAME_LIMIT);
}

/* The macros are internal names of ISF's hosts, which some shaders use all the same. */
bool isf_declare_image(const char *name, struct buffer *declarations, struct error *error)
{
    if (!check_name(name, error))
        return false;
    AUTO_FREE char *sampler = xasprintf("uniform sampler2D %s;\n", name);
    if (!strstr(declarations->data, sampler))
        buffer_printf(declarations,
                      "%suniform vec2 " SIZE_PREFIX "%s;\n#define _%s_imgSize " SIZE_PREFIX "%s\n"
                      "#define _%s_imgRect vec4(0.0, 0.0, 1.0, 1.0)\n#define _%s_flip false\n",
                      sampler, name, name, name, name, name);
    return true;
}

/* Without a DEFAULT, a number starts in the middle of its range and a menu at its first item. */
static void read_default(const cJSON *input, const char *glsl, double numbers[VALUE_NUMBERS])
{
    const cJSON *given = cJSON_GetObjectItem(input, "DEFAULT");
    double low = isf_number(cJSON_GetObjectItem(input, "MIN"), 0);
    double high = isf_number(cJSON_GetObjectItem(input, "MAX"), 1);
    double otherwise = 0;
    if (!strcmp(glsl, "float"))
        otherwise = low / 2 + high / 2;
    else if (!strcmp(glsl, "int"))
        otherwise = isf_number(cJSON_GetArrayItem(cJSON_GetObjectItem(input, "VALUES"), 0), low);
    for (int i = 0; i < VALUE_NUMBERS; i++)
        numbers[i] = clamp(isf_number(cJSON_IsArray(given) ? cJSON_GetArrayItem(given, i) : given,
                                      i == 3 ? 1 : otherwise),
                           -NUMBER_LIMIT, NUMBER_LIMIT);
}

/* If the DEFAULT is outside the range, as it often is, the range grows to hold it. */
static void read_range(struct parameter *parameter, const cJSON *input)
{
    double low = isf_number(cJSON_GetObjectItem(input, "MIN"), NAN);
    double high = isf_number(cJSON_GetObjectItem(input, "MAX"), NAN);
    const cJSON *value;
    cJSON_ArrayForEach(value, cJSON_GetObjectItem(input, "VALUES"))
    {
        low = fmin(low, isf_number(value, NAN));
        high = fmax(high, isf_number(value, NAN));
    }
    if (!parameter_has_range(parameter) || isnan(low) || isnan(high))
        return;
    double initial = parameter->initial.numbers[0];
    parameter->low = fmax(fmin(fmin(low, high), initial), -NUMBER_LIMIT);
    parameter->high = fmin(fmax(fmax(low, high), initial), NUMBER_LIMIT);
}

/* "Shape: 0 is Circle, 1 is Square" */
static struct error help_for(const cJSON *input)
{
    struct error help;
    const char *label = isf_text(input, "LABEL");
    error_set(&help, "%s", *label ? label : "An input of the shader");
    const cJSON *values = cJSON_GetObjectItem(input, "VALUES");
    const cJSON *labels = cJSON_GetObjectItem(input, "LABELS");
    const cJSON *value = values ? values->child : NULL;
    for (const cJSON *item = labels ? labels->child : NULL; item && value; item = item->next) {
        if (cJSON_IsString(item))
            error_append(&help, "%s %g is %s", item == labels->child ? ":" : ",",
                         isf_number(value, 0), item->valuestring);
        value = value->next;
    }
    return help;
}

static void add_value(struct scene *scene, const cJSON *input, const char *name, const char *glsl,
                      struct buffer *declarations)
{
    AUTO_FREE char *uniform = xasprintf("uniform %s %s;\n", glsl, name);
    if (strstr(declarations->data, uniform))
        return;
    double numbers[VALUE_NUMBERS];
    read_default(input, glsl, numbers);
    struct error help = help_for(input);
    struct parameter *parameter = scene_add_parameter(scene, name, glsl, help.text);
    if (parameter) {
        parameter_set_initial(parameter, numbers);
        read_range(parameter, input);
        buffer_printf(declarations, "%s", uniform);
        return;
    }
    buffer_printf(declarations, "const %s %s = %s(vec4(%.9e, %.9e, %.9e, %.9e));\n", glsl, name,
                  glsl, numbers[0], numbers[1], numbers[2], numbers[3]);
    if (scene->parameter_count == PARAMETER_LIMIT)
        scene_add_notice(scene, "its inputs after the first %d keep their defaults",
                         PARAMETER_LIMIT);
    else
        scene_add_notice(scene,
                         "the input '%s' keeps its default, because another has its name in "
                         "other letter case; rename one to set it",
                         name);
}

static bool add_input(struct scene *scene, const cJSON *input, struct buffer *declarations,
                      struct error *error)
{
    const char *name = isf_text(input, "NAME");
    if (!check_name(name, error))
        return false;
    int index = names_find(TABLE(types), isf_text(input, "TYPE"), "TYPE", error);
    if (index < 0)
        return fail(error, "the input '%s': %s", name, error->text);
    const struct input_type *type = &types[index];
    if (type->glsl)
        add_value(scene, input, name, type->glsl, declarations);
    if (type->silence && scene_add_placeholder(scene, name, type->silence))
        scene_add_notice(scene, "moonpane has no sound, so the input '%s' is silent", name);
    return type->glsl || isf_declare_image(name, declarations, error);
}

/* The first version had a list, with a NAME in each item. */
static bool add_import(struct scene *scene, const cJSON *import, struct buffer *declarations,
                       struct error *error)
{
    const char *name = import->string ? import->string : isf_text(import, "NAME");
    if (!isf_declare_image(name, declarations, error))
        return false;
    if (scene->texture_count == TEXTURE_LIMIT)
        return fail(error, "it has more than the limit of %d pictures", TEXTURE_LIMIT);
    struct error why;
    char *path =
        folders_find(&scene->folders, scene->home, scene->path, isf_text(import, "PATH"), &why);
    if (path) {
        scene->textures[scene->texture_count++] =
            (struct texture_spec){.name = xstrdup(name), .path = path};
    } else {
        scene_add_notice(scene, "%s reads noise: %s", name, why.text);
        scene_add_noise(scene, name);
    }
    return true;
}

bool isf_add_inputs(struct scene *scene, const cJSON *header, struct buffer *declarations,
                    struct error *error)
{
    const cJSON *inputs = cJSON_GetObjectItem(header, "INPUTS");
    if (cJSON_GetArraySize(inputs) > INPUT_LIMIT)
        return fail(error, "it has more than the limit of %d inputs", INPUT_LIMIT);
    const cJSON *item;
    cJSON_ArrayForEach(item, inputs)
    {
        if (item->child && !add_input(scene, item, declarations, error))
            return false;
    }
    cJSON_ArrayForEach(item, cJSON_GetObjectItem(header, "IMPORTED"))
    {
        if (!add_import(scene, item, declarations, error))
            return false;
    }
    return true;
}
