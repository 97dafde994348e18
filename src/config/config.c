#include "config/config.h"

#include "config/reader.h"
#include "system/paths.h"

static const struct {
    const struct config_section *section;
    size_t part; /* its offset in struct config */
    bool is_for_companion;
} sections[] = {
    {&display_section, .part = offsetof(struct config, displays)},
    {&output_section, .part = offsetof(struct config, displays)},
    {&playlist_section, .part = offsetof(struct config, playlist)},
    {&location_section, .part = offsetof(struct config, location)},
    {&schedule_section, .part = offsetof(struct config, schedule)},
    {&caption_section, .part = offsetof(struct config, caption)},
    {&weather_section, .part = offsetof(struct config, weather), .is_for_companion = true},
    {&mqtt_section, .part = offsetof(struct config, mqtt), .is_for_companion = true},
    {&scene_section, .part = offsetof(struct config, settings)},
};

static void *part_of(const struct config *config, int index)
{
    return (char *)config + sections[index].part;
}

bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 struct strings *problems)
{
    *config = (struct config){0};
    struct config_part parts[COUNT(sections)];
    for (int i = 0; i < COUNT(sections); i++) {
        bool is_wanted = catalogue || sections[i].section == &location_section;
        parts[i] = (struct config_part){sections[i].section, is_wanted ? part_of(config, i) : NULL,
                                        sections[i].is_for_companion};
    }
    struct config_reading reading = {.parts = parts,
                                     .count = COUNT(parts),
                                     .catalogue = catalogue,
                                     .remarks = &config->remarks,
                                     .minor_problems = &config->minor_problems};
    bool ok = config_read(&reading, path, problems);
    location_config_remark(&config->location, path ? path : CONFIG_PATH, &config->remarks);
    if (weather_config_lacks_place(&config->weather, &config->location.place))
        strings_add(&config->remarks, WEATHER_NEEDS_PLACE);
    return ok;
}

bool config_load_place(struct place *place, const char *path, struct strings *problems)
{
    struct config config;
    bool ok = config_load(&config, path, NULL, problems);
    *place = config.location.place;
    config_finish(&config);
    return ok;
}

void config_print(const struct config *config, FILE *out)
{
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].section->print)
            sections[i].section->print(part_of(config, i), out);
}

void config_finish(struct config *config)
{
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].section->finish)
            sections[i].section->finish(part_of(config, i));
    strings_finish(&config->remarks);
}
