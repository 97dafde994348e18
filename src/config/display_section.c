#include "config/display_section.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "display/head.h"

enum key {
    KEY_MODE,
    KEY_ROTATE,
    KEY_FPS,
    KEY_SCALE,
    KEY_PLANES,
    KEY_ASPECT,
    KEY_OVERSCAN,
    KEY_RANGE,
    KEY_ENABLED,
};

/* Returns `ok`. */
static bool note(struct display_config *display, enum key key, bool ok)
{
    display->given |= (unsigned)ok << key;
    return ok;
}

static bool set_mode(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return note(display, KEY_MODE, mode_request_parse(line->value, &display->output.mode, error));
}

static bool set_rotate(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    if (name_equal(line->value, "auto"))
        display->rotation = ROTATE_AUTO;
    else if (!parse_rotation(line->value, &display->rotation, error))
        return fail(error, "%s, or auto", error->text);
    return note(display, KEY_ROTATE, true);
}

static bool set_fps(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return note(display, KEY_FPS, parse_number(line->value, 1, 240, &display->fps, error));
}

static bool set_scale(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    if (name_equal(line->value, "auto"))
        display->scale = SCALE_AUTO;
    else if (!parse_number(line->value, 0.25, 1, &display->scale, error))
        return fail(error, "%s, or auto", error->text);
    return note(display, KEY_SCALE, true);
}

static bool set_planes(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    if (name_equal(line->value, "auto"))
        display->planes = true;
    else if (!parse_switch(line->value, &display->planes, error))
        return fail(error, "'%s' is not auto or no", line->value);
    return note(display, KEY_PLANES, true);
}

static bool set_aspect(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return note(display, KEY_ASPECT, aspect_parse(line->value, &display->output.aspect, error));
}

static bool set_overscan(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return note(display, KEY_OVERSCAN,
                overscan_parse(line->value, &display->output.overscan, error));
}

static bool set_range(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return note(display, KEY_RANGE, colour_range_parse(line->value, &display->output.range, error));
}

static bool set_enabled(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return parse_switch(line->value, &display->enabled, error);
}

static const struct config_key keys[] = {
    [KEY_MODE] = {"mode", set_mode},
    [KEY_ROTATE] = {"rotate", set_rotate},
    [KEY_FPS] = {"fps", set_fps},
    [KEY_SCALE] = {"scale", set_scale},
    [KEY_PLANES] = {"planes", set_planes},
    [KEY_ASPECT] = {"aspect", set_aspect},
    [KEY_OVERSCAN] = {"overscan", set_overscan},
    [KEY_RANGE] = {"range", set_range},
    [KEY_ENABLED] = {"enabled", set_enabled},
};

static void set_defaults(void *part)
{
    ((struct display_configs *)part)->all = (struct display_config){
        .rotation = ROTATE_AUTO, .fps = 30, .scale = SCALE_AUTO, .planes = true, .enabled = true};
}

static int output_index(const struct display_configs *configs, const char *name)
{
    return names_index(NAMES(configs->outputs, configs->output_count), name);
}

/* Its screen may be plugged in later, so only the form of the name can be checked. */
static bool open_output(void **target, const struct config_line *heading, struct error *error)
{
    struct display_configs *configs = *target;
    const char *name = heading->entry->label;
    AUTO_FREE char *hyphenated = xstrdup(name);
    for (char *at = hyphenated; (at = strchr(at, '_'));)
        *at = '-';
    *target = NULL;
    if (!head_name_is_plausible(hyphenated))
        return fail(error,
                    "'%s' is not a connector's name, as in [output HDMI-A-2]; 'moonpanectl status' "
                    "lists them",
                    name);
    if (!display_configs_name(configs, name))
        *APPEND(configs->outputs, configs->output_count) =
            (struct output_config){xstrdup(name), {.enabled = true}};
    *target = &configs->outputs[output_index(configs, name)].display;
    return true;
}

static const struct display_config *source_of(enum key key, const struct display_config *own,
                                              const struct display_config *all)
{
    return own->given >> key & 1 ? own : all;
}

struct display_config display_config_for(const struct display_configs *configs, const char *name)
{
    const struct display_config *all = &configs->all;
    int index = output_index(configs, name);
    const struct display_config *own = index < 0 ? all : &configs->outputs[index].display;
    return (struct display_config){
        .output = {.mode = source_of(KEY_MODE, own, all)->output.mode,
                   .aspect = source_of(KEY_ASPECT, own, all)->output.aspect,
                   .overscan = source_of(KEY_OVERSCAN, own, all)->output.overscan,
                   .range = source_of(KEY_RANGE, own, all)->output.range},
        .rotation = source_of(KEY_ROTATE, own, all)->rotation,
        .fps = source_of(KEY_FPS, own, all)->fps,
        .scale = source_of(KEY_SCALE, own, all)->scale,
        .planes = source_of(KEY_PLANES, own, all)->planes,
        .enabled = own->enabled,
    };
}

bool display_configs_name(const struct display_configs *configs, const char *name)
{
    return output_index(configs, name) >= 0;
}

static void print_or_auto(FILE *out, const char *key, double value, bool is_auto)
{
    if (is_auto)
        fprintf(out, "%s = auto\n", key);
    else
        fprintf(out, "%s = %g\n", key, value);
}

static void print_keys(const struct display_config *display, FILE *out)
{
    const struct mode_request *mode = &display->output.mode;
    fprintf(out, "mode = ");
    if (mode->size.width)
        fprintf(out, "%dx%d", mode->size.width, mode->size.height);
    if (mode->refresh != 0)
        fprintf(out, "@%g", mode->refresh);
    fprintf(out, "%s\n", mode->size.width ? "" : "auto");
    print_or_auto(out, "rotate", display->rotation, display->rotation == ROTATE_AUTO);
    fprintf(out, "fps = %g\n", display->fps);
    print_or_auto(out, "scale", display->scale, display->scale == SCALE_AUTO);
}

/* Those that few people set are left out, unless they differ from what would hold without them. */
static void print_rare_keys(const struct display_config *display,
                            const struct display_config *otherwise, FILE *out)
{
    const struct output_request *output = &display->output;
    if (display->planes != otherwise->planes)
        fprintf(out, "planes = %s\n", display->planes ? "auto" : "no");
    if (output->aspect != otherwise->output.aspect) {
        fprintf(out, "aspect = ");
        aspect_print(output->aspect, out);
        fprintf(out, "\n");
    }
    if (!overscan_equal(&output->overscan, &otherwise->output.overscan)) {
        fprintf(out, "overscan = ");
        overscan_print(&output->overscan, out);
        fprintf(out, "\n");
    }
    if (output->range != otherwise->output.range)
        fprintf(out, "range = %s\n", colour_range_name(output->range));
}

static void print_display(const void *part, FILE *out)
{
    const struct display_configs *configs = part;
    fprintf(out, "[display]\n");
    print_keys(&configs->all, out);
    print_rare_keys(&configs->all, &(struct display_config){.planes = true}, out);
    if (!configs->all.enabled)
        fprintf(out, "enabled = no\n");
}

static void print_outputs(const void *part, FILE *out)
{
    const struct display_configs *configs = part;
    for (int i = 0; i < configs->output_count; i++) {
        const char *name = configs->outputs[i].name;
        struct display_config display = display_config_for(configs, name);
        fprintf(out, "[output %s]\nenabled = %s\n", name, display.enabled ? "yes" : "no");
        print_keys(&display, out);
        print_rare_keys(&display, &configs->all, out);
    }
}

static void finish_outputs(void *part)
{
    struct display_configs *configs = part;
    for (int i = 0; i < configs->output_count; i++)
        free(configs->outputs[i].name);
    free(configs->outputs);
}

const struct config_section display_section = {
    .name = "display",
    .keys = keys,
    .key_count = COUNT(keys),
    .set_defaults = set_defaults,
    .print = print_display,
};

const struct config_section output_section = {
    .name = "output",
    .keys = keys,
    .key_count = COUNT(keys),
    .open = open_output,
    .print = print_outputs,
    .finish = finish_outputs,
};
