#include "config/display_section.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "display/connector.h"

/* In [output NAME], what [display] decides. */
enum { INHERITED = -2 };

static bool set_mode(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return mode_request_parse(line->value, &display->mode, error);
}

static bool set_rotate(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    if (name_equal(line->value, "auto"))
        display->rotation = ROTATE_AUTO;
    else if (!parse_rotation(line->value, &display->rotation, error))
        return fail(error, "%s, or auto", error->text);
    return true;
}

static bool set_fps(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return parse_number(line->value, 1, 240, &display->fps, error);
}

static bool set_scale(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    if (name_equal(line->value, "auto"))
        display->scale = SCALE_AUTO;
    else if (!parse_number(line->value, 0.25, 1, &display->scale, error))
        return fail(error, "%s, or auto", error->text);
    return true;
}

static bool set_planes(void *target, const struct config_line *line, struct error *error)
{
    bool planes = true;
    if (!name_equal(line->value, "auto") && !parse_switch(line->value, &planes, error))
        return fail(error, "'%s' is not auto or no", line->value);
    ((struct display_config *)target)->planes = planes;
    return true;
}

static bool set_enabled(void *target, const struct config_line *line, struct error *error)
{
    struct display_config *display = target;
    return parse_switch(line->value, &display->enabled, error);
}

static const struct config_key keys[] = {
    {"mode", set_mode},   {"rotate", set_rotate}, {"fps", set_fps},
    {"scale", set_scale}, {"planes", set_planes}, {"enabled", set_enabled},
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
    if (!connector_name_is_plausible(hyphenated))
        return fail(error,
                    "'%s' is not a connector's name, as in [output HDMI-A-2]; 'moonpanectl status' "
                    "lists them",
                    name);
    if (!display_configs_name(configs, name))
        *APPEND(configs->outputs, configs->output_count) = (struct output_config){
            xstrdup(name), {{{INHERITED, 0}, 0}, INHERITED, INHERITED, INHERITED, INHERITED, true}};
    *target = &configs->outputs[output_index(configs, name)].display;
    return true;
}

struct display_config display_config_for(const struct display_configs *configs, const char *name)
{
    const struct display_config *all = &configs->all;
    int index = output_index(configs, name);
    struct display_config own = index < 0 ? *all : configs->outputs[index].display;
    own.mode = own.mode.size.width == INHERITED ? all->mode : own.mode;
    own.rotation = own.rotation == INHERITED ? all->rotation : own.rotation;
    own.fps = own.fps == INHERITED ? all->fps : own.fps;
    own.scale = own.scale == INHERITED ? all->scale : own.scale;
    own.planes = own.planes == INHERITED ? all->planes : own.planes;
    return own;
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
    const struct mode_request *mode = &display->mode;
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

static void print_display(const void *part, FILE *out)
{
    const struct display_configs *configs = part;
    fprintf(out, "[display]\n");
    print_keys(&configs->all, out);
    if (!configs->all.planes)
        fprintf(out, "planes = no\n");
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
        if (display.planes != configs->all.planes)
            fprintf(out, "planes = %s\n", display.planes ? "auto" : "no");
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
