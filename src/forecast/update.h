/* One run: fetches the forecast if that is due, and tells the daemon the present weather. */
#pragma once

#include "config/weather_section.h"
#include "forecast/download.h"

struct update_options {
    const char *socket_path;  /* NULL for the usual ones */
    const char *state_folder; /* NULL to keep nothing */
    struct download_options download;
};

/* A failure to fetch is only a warning while the stored forecast lasts. Without one, the
 * daemon is told that there is none. */
bool update_weather(const struct weather_config *config, const struct place *place,
                    const struct update_options *options, struct error *error);
