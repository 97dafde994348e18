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

static bool set_mode(void *field, const struct config_line *line, struct error *error)
{
    return mode_request_parse(line->value, field, error);
}

static void print_mode(const void *field, FILE *out)
{
    const struct mode_request *mode = field;
    if (mode->size.width)
        fprintf(out, "%dx%d", mode->size.width, mode->size.height);
    else
        fputs("auto", out);
    if (mode->refresh != 0)
        fprintf(out, "@%g", mode->refresh);
}

static bool set_rotate(void *field, const struct config_line *line, struct error *error)
{
    if (name_equal(line->value, "auto"))
        *(int *)field = ROTATE_AUTO;
    else if (!parse_rotation(line->value, field, error))
        return fail(error, "%s, or auto", error->text);
    return true;
}

static void print_rotate(const void *field, FILE *out)
{
    if (*(const int *)field == ROTATE_AUTO)
        fputs("auto", out);
    else
        fprintf(out, "%d", *(const int *)field);
}

static bool set_planes(void *field, const struct config_line *line, struct error *error)
{
    if (name_equal(line->value, "auto"))
        *(bool *)field = true;
    else if (!parse_switch(line->value, field, error))
        return fail(error, "'%s' is not auto or no", line->value);
    return true;
}

static void print_planes(const void *field, FILE *out)
{
    fputs(*(const bool *)field ? "auto" : "no", out);
}

static bool set_aspect(void *field, const struct config_line *line, struct error *error)
{
    return aspect_parse(line->value, field, error);
}

static void print_aspect(const void *field, FILE *out)
{
    aspect_print(*(const double *)field, out);
}

static bool set_overscan(void *field, const struct config_line *line, struct error *error)
{
    return overscan_parse(line->value, field, error);
}

static void print_overscan(const void *field, FILE *out)
{
    overscan_print(field, out);
}

static bool set_range(void *field, const struct config_line *line, struct error *error)
{
    return colour_range_parse(line->value, field, error);
}

static void print_range(const void *field, FILE *out)
{
    fputs(colour_range_name(*(const enum colour_range *)field), out);
}

#define FIELD(name) offsetof(struct display_config, name)

static const struct config_key keys[] = {
    [KEY_MODE] = {"mode", CONFIG_TEXT, FIELD(output.mode), "auto",
                  "The screen's resolution and refresh rate, such as 1280x720@50, or auto",
                  .set = set_mode, .print = print_mode, .needs_confirmation = true},
    [KEY_ROTATE] = {"rotate", CONFIG_CHOICE, FIELD(rotation), "auto",
                    "How far the picture is turned clockwise, in degrees",
                    .choices = "auto, 0, 90, 180, 270", .set = set_rotate, .print = print_rotate,
                    .needs_confirmation = true},
    [KEY_FPS] = {"fps", CONFIG_NUMBER, FIELD(fps), "30", "The most frames to draw in a second",
                 .min = 1, .max = 240},
    [KEY_SCALE] = {"scale", CONFIG_NUMBER, FIELD(scale), "auto",
                   "The size that scenes are drawn at, as a share of the screen's", .min = 0.25,
                   .max = 1, .choices = "auto", .word_value = SCALE_AUTO},
    [KEY_PLANES] = {"planes", CONFIG_CHOICE, FIELD(planes), "auto",
                    "Whether the display hardware may blend the picture's layers",
                    .choices = "auto, no", .set = set_planes, .print = print_planes,
                    .is_rare = true},
    [KEY_ASPECT] = {"aspect", CONFIG_TEXT, FIELD(output.aspect), "auto",
                    "The screen's shape, such as 16:9, or auto", .set = set_aspect,
                    .print = print_aspect, .is_rare = true},
    [KEY_OVERSCAN] = {"overscan", CONFIG_TEXT, FIELD(output.overscan), "auto",
                      "Black margins for a TV that cuts off the edges, such as 3%, or auto",
                      .set = set_overscan, .print = print_overscan, .is_rare = true},
    [KEY_RANGE] = {"range", CONFIG_CHOICE, FIELD(output.range), "auto",
                   "The levels that the screen takes for black and white",
                   .choices = "auto, full, limited", .set = set_range, .print = print_range,
                   .is_rare = true},
    [KEY_ENABLED] = {"enabled", CONFIG_SWITCH, FIELD(enabled), "yes",
                     "Whether to use screens that have no [output] section of their own",
                     .is_rare = true},
};

static void note_key(void *target, int index)
{
    ((struct display_config *)target)->given |= 1U << index;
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

bool display_configs_overrule(const struct display_configs *configs, const char *name,
                              const struct config_key *key)
{
    int index = output_index(configs, name);
    return index >= 0 &&
           (key == &keys[KEY_ENABLED] || configs->outputs[index].display.given >> (key - keys) & 1);
}

bool display_configs_name(const struct display_configs *configs, const char *name)
{
    return output_index(configs, name) >= 0;
}

static void print_display(const void *part, FILE *out)
{
    fprintf(out, "[display]\n");
    for (int i = 0; i < COUNT(keys); i++)
        config_key_print(&keys[i], part, NULL, out);
}

static void print_outputs(const void *part, FILE *out)
{
    const struct display_configs *configs = part;
    for (int i = 0; i < configs->output_count; i++) {
        const char *name = configs->outputs[i].name;
        struct display_config display = display_config_for(configs, name);
        fprintf(out, "[output %s]\nenabled = %s\n", name, display.enabled ? "yes" : "no");
        for (int j = 0; j < KEY_ENABLED; j++)
            config_key_print(&keys[j], &display, &configs->all, out);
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
    .print = print_display,
};

const struct config_section output_section = {
    .name = "output",
    .keys = keys,
    .key_count = COUNT(keys),
    .note_key = note_key,
    .open = open_output,
    .print = print_outputs,
    .finish = finish_outputs,
};
