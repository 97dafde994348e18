#include "config/caption_section.h"

#include "base/inivalue.h"
#include "base/memory.h"
#include "base/parse.h"
#include "sky/lunation.h"

static const double SMALLEST_SHARE = 0.01;
static const double LARGEST_SHARE = 0.5;
enum { FEWEST_PIXELS = 6, MOST_PIXELS = 540 };

static bool set_text(void *target, const struct config_line *line, struct error *error)
{
    struct caption_config *caption = target;
    bool is_on = false;
    if (parse_switch(line->value, &is_on, error) || !*line->value ||
        name_equal(line->value, "none"))
        replace_string(&caption->template, is_on ? "%H:%M" : NULL);
    else if (template_check(line->value, error))
        replace_string(&caption->template, line->value);
    else
        return false;
    return true;
}

static bool set_position(void *target, const struct config_line *line, struct error *error)
{
    return position_parse(line->value, &((struct caption_config *)target)->position, error);
}

static bool set_size(void *target, const struct config_line *line, struct error *error)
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
    ((struct caption_config *)target)->size = size;
    return true;
}

static bool set_font(void *target, const struct config_line *line, struct error *error)
{
    bool is_default =
        !*line->value || name_equal(line->value, "auto") || name_equal(line->value, "default");
    replace_string(&((struct caption_config *)target)->font, is_default ? NULL : line->value);
    return true;
}

static bool set_phase_names(void *target, const struct config_line *line, struct error *error)
{
    struct strings names = {0};
    strings_split(&names, line->value, ",");
    bool ok = names.count == PHASE_NAME_COUNT ||
              fail(error, "give %d names with commas between, from the new moon on; this has %d",
                   PHASE_NAME_COUNT, names.count);
    if (ok)
        strings_copy(&((struct caption_config *)target)->phase_names, &names);
    strings_finish(&names);
    return ok;
}

static const struct config_key keys[] = {
    {"text", set_text}, {"position", set_position},       {"size", set_size},
    {"font", set_font}, {"phase-names", set_phase_names},
};

static void set_defaults(void *part)
{
    *(struct caption_config *)part =
        (struct caption_config){.position = {2, 2}, .size = {0.08, true}};
}

static void print_value(const char *before, const char *value, bool is_item, FILE *out)
{
    AUTO_FREE char *written = inivalue_write(value, is_item);
    fprintf(out, "%s%s", before, written);
}

static void print(const void *part, FILE *out)
{
    const struct caption_config *caption = part;
    if (!caption->template)
        return;
    print_value("[overlay]\ntext = ", caption->template, false, out);
    fprintf(out, "\nposition = %s\nsize = ", position_name(caption->position));
    length_print(caption->size, out);
    if (caption->font)
        print_value("\nfont = ", caption->font, false, out);
    for (int i = 0; i < caption->phase_names.count; i++)
        print_value(i ? ", " : "\nphase-names = ", caption->phase_names.items[i], true, out);
    fprintf(out, "\n");
}

static void finish(void *part)
{
    caption_config_finish(part);
}

const struct config_section caption_section = {
    .name = "overlay",
    .keys = keys,
    .key_count = COUNT(keys),
    .set_defaults = set_defaults,
    .print = print,
    .finish = finish,
};
