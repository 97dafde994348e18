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
    struct strings remarks; /* on lines that are allowed, but may well be mistakes */
    int minor_problems;     /* how many are a missing scene, or are in [weather] or [mqtt] */
};

/* Reads every section, as config_read says. */
bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 struct strings *problems);
/* The same for [location] alone, which needs no scenes. */
bool config_load_place(struct place *place, const char *path, struct strings *problems);
/* Prints what is in force, as a file that means the same. */
void config_print(const struct config *config, FILE *out);
void config_finish(struct config *config);
