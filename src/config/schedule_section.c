#include "config/schedule_section.h"

#include <string.h>

#include "base/memory.h"
#include "base/parse.h"

static bool set_off(void *target, const struct config_line *line, struct error *error)
{
    struct schedule *schedule = target;
    return hours_parse(line->value, &schedule->off, error);
}

static bool set_dim(void *target, const struct config_line *line, struct error *error)
{
    struct schedule *schedule = target;
    return hours_parse(line->value, &schedule->dim, error);
}

static bool set_dim_brightness(void *target, const struct config_line *line, struct error *error)
{
    struct schedule *schedule = target;
    double share;
    if (!parse_percentage(line->value, &share, error))
        return false;
    if (share > 0 && share < 0.01 && !strchr(line->value, '%'))
        return fail(error, "'%s' could be a share or a percentage; write %g%% or %g%%", line->value,
                    share * 1e4, share * 100);
    schedule->dim_brightness = share;
    return true;
}

static bool set_cec(void *target, const struct config_line *line, struct error *error)
{
    struct schedule *schedule = target;
    return parse_switch(line->value, &schedule->cec, error);
}

static const struct config_key keys[] = {
    {"off", set_off},
    {"dim", set_dim},
    {"dim-brightness", set_dim_brightness},
    {"cec", set_cec},
};

static void set_defaults(void *part)
{
    ((struct schedule *)part)->dim_brightness = 0.4;
}

static void print(const void *part, FILE *out)
{
    AUTO_FREE char *summary = schedule_config_summary(part);
    fprintf(out, "[schedule]\n%s", summary);
}

const struct config_section schedule_section = {
    .name = "schedule",
    .keys = keys,
    .key_count = COUNT(keys),
    .set_defaults = set_defaults,
    .print = print,
};

char *schedule_config_summary(const struct schedule *schedule)
{
    struct buffer text = {0};
    buffer_printf(&text, "off = ");
    hours_format(&schedule->off, &text);
    buffer_printf(&text, "\ndim = ");
    hours_format(&schedule->dim, &text);
    buffer_printf(&text, "\ndim-brightness = %g%%\ncec = %s\n", schedule->dim_brightness * 100,
                  schedule->cec ? "yes" : "no");
    return text.data;
}

bool schedule_config_is_edited(const struct schedule *old, const struct schedule *fresh)
{
    AUTO_FREE char *before = schedule_config_summary(old);
    AUTO_FREE char *after = schedule_config_summary(fresh);
    return !name_equal(before, after);
}
