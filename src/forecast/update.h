/* One run: fetches the forecast if that is due, and tells the daemon the present weather. */
#pragma once

#include "calendar/place.h"
#include "forecast/download.h"

struct update_options {
    const char *socket_path;  /* NULL for the usual ones */
    const char *state_folder; /* NULL to keep nothing */
    struct download_options download;
};

/* A failure to fetch is only a warning while the stored forecast lasts. */
bool update_weather(const char *url, const struct place *place,
                    const struct update_options *options, struct error *error);
