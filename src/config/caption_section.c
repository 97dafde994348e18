#include "config/caption_section.h"

#include "base/memory.h"
#include "base/parse.h"
#include "caption/font.h"
#include "sky/lunation.h"

static const double SMALLEST_SHARE = 0.01;
static const double LARGEST_SHARE = 0.5;
enum { FEWEST_PIXELS = 6, MOST_PIXELS = 540 };

static void print_text(const void *field, FILE *out)
{
    const char *text = *(char *const *)field;
    fputs(text ? text : "", out);
}

static bool set_text(void *field, const struct config_line *line, struct error *error)
{
    bool is_on = false;
    if (parse_switch(line->value, &is_on, error) || !*line->value ||
        name_equal(line->value, "none"))
        replace_string(field, is_on ? "%H:%M" : NULL);
    else if (template_check(line->value, error))
        replace_string(field, line->value);
    else
        return false;
    return true;
}

static bool set_position(void *field, const struct config_line *line, struct error *error)
{
    return position_parse(line->value, field, error);
}

static void print_position(const void *field, FILE *out)
{
    fputs(position_name(*(const struct position *)field), out);
}

static bool set_size(void *field, const struct config_line *line, struct error *error)
{
    const char *rest = line->value;
    struct length size;
    if (!length_scan(&rest, &size, error))
        return false;
    if (*rest || size.value < (size.is_share ? SMALLEST_SHARE : FEWEST_PIXELS) ||
        size.value > (size.is_share ? LARGEST_SHARE : MOST_PIXELS))
        return fail(error, "'%.80s' is not a height from %g%% to %g%%, or from %dpx to %dpx",
                    line->value, 100 * SMALLEST_SHARE, 100 * LARGEST_SHARE, FEWEST_PIXELS,
                    MOST_PIXELS);
    *(struct length *)field = size;
    return true;
}

static void print_size(const void *field, FILE *out)
{
    length_print(*(const struct length *)field, out);
}

static bool set_font(void *field, const struct config_line *line, struct error *error)
{
    bool is_default =
        !*line->value || name_equal(line->value, "auto") || name_equal(line->value, "default");
    replace_string(field, is_default ? NULL : line->value);
    return true;
}

static bool set_phase_names(void *field, const struct config_line *line, struct error *error)
{
    struct strings names = {0};
    strings_split(&names, line->value, ",");
    bool ok = names.count == PHASE_NAME_COUNT || (!names.count && line->is_override) ||
              fail(error, "give %d names with commas between, from the new moon on; this has %d",
                   PHASE_NAME_COUNT, names.count);
    if (ok)
        strings_copy(field, &names);
    strings_finish(&names);
    return ok;
}

static void print_phase_names(const void *field, FILE *out)
{
    config_print_list(field, out);
}

#define FIELD(name) offsetof(struct caption_config, name)

static const struct config_key keys[] = {
    {"text", CONFIG_TEXT, FIELD(template), NULL,
     "What the clock shows, such as %H:%M; empty for no clock", .set = set_text,
     .print = print_text},
    {"position", CONFIG_CHOICE, FIELD(position), "bottom-right", "Where the clock stands",
     .choices = "top-left, top, top-right, left, centre, right, bottom-left, bottom, bottom-right",
     .set = set_position, .print = print_position},
    {"size", CONFIG_TEXT, FIELD(size), "8%",
     "The height of the clock's first line, from 1% to 50%, or in pixels", .set = set_size,
     .print = print_size},
    {"font", CONFIG_TEXT, FIELD(font), NULL,
     "The name of the clock's font; empty for the usual one", .set = set_font, .print = print_text,
     .is_private = font_name_is_path, .is_rare = true},
    {"phase-names", CONFIG_TEXT, FIELD(phase_names), NULL,
     "Eight names for the moon's phases, with commas between; empty for English",
     .set = set_phase_names, .print = print_phase_names, .is_rare = true},
};

static void print(const void *part, FILE *out)
{
    if (!((const struct caption_config *)part)->template)
        return;
    fprintf(out, "[overlay]\n");
    for (int i = 0; i < COUNT(keys); i++)
        config_key_print(&keys[i], part, NULL, out);
}

static void finish(void *part)
{
    caption_config_finish(part);
}

const struct config_section caption_section = {
    .name = "overlay",
    .keys = keys,
    .key_count = COUNT(keys),
    .print = print,
    .finish = finish,
};
