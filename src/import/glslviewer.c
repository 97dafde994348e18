#include "import/glslviewer.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "glsl/tokens.h"

enum { BUFFER_LIMIT = PASS_LIMIT - 2, NUMBERS = 100 /* of two digits */ };

/* In the order in which glslViewer draws them. */
static const struct kind {
    const char *macro, *sampler;
} kinds[] = {{"BUFFER_", "u_buffer"}, {"DOUBLE_BUFFER_", "u_doubleBuffer"}};

/* Returns N for the name `prefix`N, or -1. */
static int number_in(struct token name, const char *prefix)
{
    int length = (int)strlen(prefix);
    int digits = name.length - length;
    if (digits < 1 || digits > 2 || strncmp(name.start, prefix, length) != 0 ||
        (int)strspn(name.start + length, "0123456789") < digits)
        return -1;
    return (int)strtol(name.start + length, NULL, 10);
}

/* A buffer has both its macro in a directive and its sampler: many shaders use just one of the two
 * names for something else. */
static bool has_buffer(const char *text, const struct kind *kind, bool found[NUMBERS])
{
    bool has_macro[NUMBERS] = {0};
    bool has_sampler[NUMBERS] = {0};
    bool any = false;
    struct tokens tokens;
    tokens_start(&tokens, text);
    for (struct token token; (token = tokens_next(&tokens)).length;) {
        int macro = token.in_directive ? number_in(token, kind->macro) : -1;
        int sampler = number_in(token, kind->sampler);
        if (macro >= 0)
            has_macro[macro] = true;
        if (sampler >= 0)
            has_sampler[sampler] = true;
    }
    for (int i = 0; i < NUMBERS; i++)
        any |= found[i] = has_macro[i] && has_sampler[i];
    return any;
}

/* From a comment after the sampler's declaration: `// 512x512`, or a share such as `// 0.5`. */
static void read_size(struct pass_spec *pass)
{
    AUTO_FREE char *declared = xasprintf("%s;", pass->name);
    const char *at = strstr(pass->fragment.text, declared);
    if (!at)
        return;
    at += strlen(declared);
    at += strspn(at, " \t");
    if (strspn(at, "/") < 2)
        return;
    at += strspn(at, "/ \t");
    if (!*at || !strchr(".0123456789", *at))
        return;
    char *end;
    double first = (double)strtol(at, &end, 10);
    double second = *end == 'x' ? (double)strtol(end + 1, NULL, 10) : 0;
    if (first >= 1 && second >= 1)
        pass->fixed_size =
            (struct size){(int)fmin(first, SIZE_LIMIT), (int)fmin(second, SIZE_LIMIT)};
    else if (strtod(at, NULL) > 0)
        pass->relative_size = clamp(strtod(at, NULL), 0.001, 2);
}

static void add_buffer(struct scene *scene, const struct kind *kind, int number)
{
    struct pass_spec image = scene->passes[--scene->pass_count];
    AUTO_FREE char *name = xasprintf("%s%d", kind->sampler, number);
    struct pass_spec *pass = scene_add_pass(scene, name);
    pass->prelude = xasprintf("#define %s%d\n", kind->macro, number);
    pass->fragment = (struct code){xstrdup(image.fragment.path), xstrdup(image.fragment.text)};
    pass->wants_float = true;
    read_size(pass);
    scene->passes[scene->pass_count++] = image;
}

bool glslviewer_add_buffers(struct scene *scene, const char *expanded, struct error *error)
{
    for (int i = 0; i < COUNT(kinds); i++) {
        bool found[NUMBERS];
        if (!strstr(expanded, kinds[i].sampler) || !has_buffer(expanded, &kinds[i], found))
            continue;
        for (int number = 0; number < COUNT(found); number++) {
            if (found[number] && scene->pass_count > BUFFER_LIMIT)
                return fail(error, "%s: it has more than the limit of %d buffers; join some",
                            scene->path, BUFFER_LIMIT);
            if (found[number])
                add_buffer(scene, &kinds[i], number);
        }
    }
    for (int i = 0; i < scene->pass_count; i++)
        for (int j = 0; j < scene->pass_count - 1; j++)
            pass_add_alias(&scene->passes[i], scene->passes[j].name, scene->passes[j].name);
    return true;
}
