/* [pass NAME] */
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "manifest/keys.h"

enum { GRID_LIMIT = 128 };

static void *add_pass(struct scene *scene, const char *name)
{
    return scene_add_pass(scene, name);
}

static bool set_shader(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_find_file(scene, value, &((struct pass_spec *)item)->fragment.path, error);
}

static bool set_vertex(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_find_file(scene, value, &((struct pass_spec *)item)->vertex_path, error);
}

static bool set_grid(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct size *grid = &((struct pass_spec *)item)->grid;
    if (!parse_size(value, grid, error) || MAX(grid->width, grid->height) > GRID_LIMIT)
        return fail(error, "'%s' is not a grid such as 32x18, of up to %d cells each way", value,
                    GRID_LIMIT);
    return true;
}

static bool set_size(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct pass_spec *pass = item;
    return parse_size(value, &pass->fixed_size, error) ||
           parse_number(value, 0.01, 2, &pass->relative_size, error) ||
           fail(error,
                "'%s' is not a share of the screen from 1%% to 200%%, or a size like 512x512",
                value);
}

static bool set_min_side(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_integer(value, 1, SIZE_LIMIT, &((struct pass_spec *)item)->min_side, error);
}

static bool set_max_side(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct pass_spec *pass = item;
    return parse_integer(value, 1, SIZE_LIMIT, &pass->max_side, error) &&
           (pass->max_side >= pass->min_side ||
            fail(error, "it is less than min-side, which is %d; raise it", pass->min_side));
}

static bool set_fine(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct pass_spec *pass = item;
    if (pass->fixed_size.width)
        return fail(error, "a size in pixels cannot grow; give it as a share, such as 50%%");
    return parse_number(value, 1, 2, &pass->fine, error);
}

static bool set_over(struct scene *scene, void *item, const char *value, struct error *error)
{
    if (scene->pass_count == 1)
        return fail(error, "there is no pass before this one; add [pass %s] above it", value);
    scene->base_pass =
        names_find(NAMES(scene->passes, scene->pass_count - 1), value, "earlier pass", error);
    if (scene->base_pass >= 0 && scene->passes[scene->base_pass].is_decal)
        return fail(error, "'%s' has no texture; name the pass that it is drawn onto", value);
    return scene->has_overlay_pass = scene->base_pass >= 0;
}

static bool set_onto(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct pass_spec *pass = item;
    if (scene->pass_count == 1 || !name_equal(pass[-1].name, value))
        return fail(error, "'%s' is not the pass just before this one; move it there", value);
    if (pass[-1].is_decal || pass[-1].wants_float ||
        (pass[-1].redraw != REDRAW_ONCE && pass[-1].redraw != REDRAW_PERIODICALLY))
        return fail(error, "'%s' needs 'redraw = once' or a time, and no 'float' or 'onto'", value);
    pass->redraw = pass[-1].redraw;
    return pass->is_decal = true;
}

static bool set_redraw(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct pass_spec *pass = item;
    if (name_equal(value, "once"))
        pass->redraw = REDRAW_ONCE;
    else if (name_equal(value, "keys"))
        pass->redraw = REDRAW_AS_KEYS;
    else if (parse_duration(value, 0.1, 86400, &pass->period, error))
        pass->redraw = REDRAW_PERIODICALLY;
    else if (!name_equal(value, "frame"))
        return fail(error, "'%s' is not frame, once, keys, or a time from 0.1s to 24h", value);
    return true;
}

static bool set_strips(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_integer(value, 1, 256, &((struct pass_spec *)item)->strips, error);
}

static bool set_ease_strips(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_integer(value, 1, 16, &((struct pass_spec *)item)->ease_strips, error);
}

static bool set_float(struct scene *scene, void *item, const char *value, struct error *error)
{
    return parse_switch(value, &((struct pass_spec *)item)->wants_float, error);
}

static bool set_pass_filter(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_parse_filter(value, &((struct pass_spec *)item)->sampling, error);
}

static bool set_pass_wrap(struct scene *scene, void *item, const char *value, struct error *error)
{
    return manifest_parse_wrap(value, &((struct pass_spec *)item)->sampling, error);
}

static bool check_source(const struct scene *scene, const char *source, struct error *error)
{
    const char *names[TEXTURE_LIMIT + PASS_LIMIT];
    int count = 0;
    for (int i = 0; i < scene->texture_count; i++)
        names[count++] = scene->textures[i].name;
    for (int i = 0; i < scene->pass_count - 1; i++)
        names[count++] = scene->passes[i].name;
    if (names_index(NAMES(names, count), source) >= 0)
        return true;
    error_set(error, "'%s' is not a texture, or a pass before the screen's", source);
    int nearest = names_nearest(NAMES(names, count), source);
    if (nearest >= 0)
        error_append(error, " (did you mean '%s'?)", names[nearest]);
    return false;
}

static bool set_inputs(struct scene *scene, void *item, const char *value, struct error *error)
{
    struct pass_spec *pass = item;
    struct strings inputs = {0};
    strings_split(&inputs, value, ",");
    bool ok = true;
    for (int i = 0; ok && i < inputs.count; i++) {
        char *source = inputs.items[i];
        char *sampler = text_trim(strsep(&source, ":="));
        if (names_index(NAMES(pass->aliases, pass->alias_count), sampler) >= 0)
            scene_add_notice(scene, "'%s' is fed twice, and only the first counts; keep one",
                             sampler);
        source = source ? text_trim(source) : sampler;
        pass_add_alias(pass, sampler, source);
        ok = check_source(scene, source, error);
    }
    strings_finish(&inputs);
    return ok;
}

static const struct manifest_key pass_keys[] = {
    {"shader", .apply = set_shader, .required = true},
    {"vertex", .apply = set_vertex},
    {"grid", .apply = set_grid},
    {"inputs", .apply = set_inputs, .is_deferred = true},
    {"onto", .apply = set_onto, .offscreen_only = true},
    {"over", .apply = set_over, .screen_only = true},
    {"size", .apply = set_size, .is_of_size = true},
    {"min-side", .apply = set_min_side, .is_of_size = true},
    {"max-side", .apply = set_max_side, .is_of_size = true},
    {"fine", .apply = set_fine, .is_of_size = true},
    {"redraw", .apply = set_redraw, .offscreen_only = true},
    {"float", .apply = set_float, .offscreen_only = true},
    {"strips", .apply = set_strips, .offscreen_only = true},
    {"ease-strips", .apply = set_ease_strips, .offscreen_only = true},
    {"filter", .apply = set_pass_filter, .offscreen_only = true},
    {"wrap", .apply = set_pass_wrap, .offscreen_only = true},
};

const struct manifest_keys manifest_pass = {add_pass, KEYS(pass_keys)};
