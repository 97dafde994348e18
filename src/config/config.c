#include "config/config.h"

#include <string.h>

#include "base/memory.h"
#include "config/reader.h"

#define PART(name) .part = offsetof(struct config, name), .size = sizeof((struct config *)0)->name

static const struct {
    const struct config_section *section;
    size_t part, size; /* its offset in struct config, and its bytes */
    bool is_for_companion;
} sections[] = {
    {&display_section, PART(displays)},
    {&output_section, PART(displays)},
    {&playlist_section, PART(playlist)},
    {&location_section, PART(location)},
    {&schedule_section, PART(schedule)},
    {&caption_section, PART(caption)},
    {&weather_section, PART(weather), .is_for_companion = true},
    {&mqtt_section, PART(mqtt), .is_for_companion = true},
    {&scene_section, PART(settings)},
};

static void *part_of(const struct config *config, int index)
{
    return (char *)config + sections[index].part;
}

static int index_of(const struct config_section *section)
{
    int index = 0;
    while (index < COUNT(sections) - 1 && sections[index].section != section)
        index++;
    return index;
}

const struct config_section *config_section_at(int index)
{
    return index < COUNT(sections) ? sections[index].section : NULL;
}

void *config_part(const struct config *config, const struct config_section *section)
{
    return part_of(config, index_of(section));
}

void config_swap_parts(struct config *a, struct config *b, const struct config_section *section)
{
    int index = index_of(section);
    struct config old = *a;
    memcpy(part_of(a, index), part_of(b, index), sections[index].size);
    memcpy(part_of(b, index), part_of(&old, index), sections[index].size);
}

void config_parse(struct config *config, const char *text, const char *path,
                  const struct catalogue *catalogue, const struct config_section *only,
                  struct strings *problems)
{
    *config = (struct config){.text = text ? xstrdup(text) : NULL};
    struct config_part parts[COUNT(sections)];
    for (int i = 0; i < COUNT(sections); i++) {
        bool is_wanted = !only || part_of(config, i) == config_part(config, only);
        parts[i] = (struct config_part){sections[i].section, is_wanted ? part_of(config, i) : NULL,
                                        sections[i].is_for_companion};
    }
    struct config_reading reading = {.parts = parts,
                                     .count = COUNT(parts),
                                     .catalogue = catalogue,
                                     .remarks = &config->remarks,
                                     .given = &config->given,
                                     .minor_problems = &config->minor_problems};
    config_read(&reading, text, path, problems);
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
    free(config->text);
    strings_finish(&config->given);
    strings_finish(&config->remarks);
}
