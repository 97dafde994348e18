/* What to fetch. The file is read afresh, since the daemon may not have reloaded it and never tells
 * the URL. A source or a place that the daemon has saved wins over the file's. */
#pragma once

#include "config/weather_section.h"

struct forecast_settings {
    struct weather_config weather;
    struct place place; /* only if the weather is on */
};

/* Nothing may be fetched if it adds a problem. To go on without a bad line could send the wrong
 * place, or send the place to the public server when the owner meant another. */
void forecast_settings_load(struct forecast_settings *settings, const char *config_path,
                            const char *socket_path, struct strings *problems);
void forecast_settings_finish(struct forecast_settings *settings);
