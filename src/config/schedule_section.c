#include "config/schedule_section.h"

#include "base/memory.h"

static bool set_hours(void *field, const struct config_line *line, struct error *error)
{
    return hours_parse(line->value, field, error);
}

static void print_hours(const void *field, FILE *out)
{
    struct buffer text = {0};
    hours_format(field, &text);
    fputs(text.data, out);
    buffer_finish(&text);
}

#define FIELD(name) offsetof(struct schedule, name)

static const struct config_key keys[] = {
    {"off", CONFIG_HOURS, FIELD(off), "never", "When the screen is off, such as 23:00-07:00",
     .set = set_hours, .print = print_hours},
    {"dim", CONFIG_HOURS, FIELD(dim), "never", "When the screen is dimmed, such as sunset-23:00",
     .set = set_hours, .print = print_hours},
    {"dim-brightness", CONFIG_PERCENTAGE, FIELD(dim_brightness), "40%",
     "The brightness while the screen is dimmed", .max = 100},
    {"brightness", CONFIG_PERCENTAGE, FIELD(brightness), "100%",
     "The brightness while the screen is not dimmed", .max = 100, .is_rare = true},
    {"ramp", CONFIG_DURATION, FIELD(ramp), "0s", "How long each scheduled change takes",
     .max = 4 * HOUR_SECONDS, .is_rare = true},
    {"cec", CONFIG_SWITCH, FIELD(cec), "no",
     .help = "Whether to switch the TV on and off, and to obey its remote"},
};

static void print(const void *part, FILE *out)
{
    fprintf(out, "[schedule]\n");
    for (int i = 0; i < COUNT(keys); i++)
        config_key_print(&keys[i], part, NULL, out);
}

const struct config_section schedule_section = {
    .name = "schedule",
    .keys = keys,
    .key_count = COUNT(keys),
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
    if (schedule->brightness < 1)
        buffer_printf(&text, "brightness = %g%%\n", schedule->brightness * 100);
    return text.data;
}

bool schedule_config_is_edited(const struct schedule *old, const struct schedule *fresh)
{
    AUTO_FREE char *before = schedule_config_summary(old);
    AUTO_FREE char *after = schedule_config_summary(fresh);
    return !name_equal(before, after);
}
