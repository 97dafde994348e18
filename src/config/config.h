/* moonpane.conf. docs/owning/configuration.md describes it. */
#pragma once

#include "config/caption_section.h"
#include "config/display_section.h"
#include "config/location_section.h"
#include "config/mqtt_section.h"
#include "config/playlist_section.h"
#include "config/scene_section.h"
#include "config/schedule_section.h"
#include "config/weather_section.h"

struct config {
    struct display_configs displays;
    struct playlist_config playlist;
    struct location_config location;
    struct schedule schedule;
    struct caption_config caption;
    struct weather_config weather;
    struct mqtt_config mqtt;
    struct settings settings;
    char *text;             /* of the file; NULL if it could not be read */
    struct strings given;   /* the settings that it has a line for */
    struct strings remarks; /* on lines that are allowed, but may well be mistakes */
    int minor_problems;     /* how many are a missing scene, or are in [weather] or [mqtt] */
};

/* Reads a file's text, as reader.h says. With a section, only its part is filled, and the rest stay
 * zeroed. layers.h adds the saved values. */
void config_parse(struct config *config, const char *text, const char *path,
                  const struct catalogue *catalogue, const struct config_section *only,
                  struct strings *problems);
/* Prints what is in force, as a file that means the same. */
void config_print(const struct config *config, FILE *out);
void config_finish(struct config *config);

/* NULL after the last. */
const struct config_section *config_section_at(int index);
void *config_part(const struct config *config, const struct config_section *section);
void config_swap_parts(struct config *a, struct config *b, const struct config_section *section);
