/* Handles the `weather` request. It owns the record of the weather, saves it, expires it, and sends
 * its values to the player. */
#pragma once

#include "config/weather_section.h"
#include "daemon/dispatcher.h"
#include "weather/record.h"
#include "weather/snow_cover.h"

struct weather_handler {
    const struct dispatcher *dispatcher;
    struct weather_record record;
    struct weather_record saved; /* what the state file is to hold, which may lag behind */
    struct snow_cover snow_cover;
    bool is_unsaved;
    double next_save; /* on the monotonic clock */
    struct timer timer;
    struct location location;
    bool lacks_place;
};

void weather_handler_init(struct weather_handler *handler, sd_event *loop,
                          const struct dispatcher *dispatcher, const struct weather_record *saved,
                          const struct weather_config *config, const struct place *place);
/* Forgets a forecast that is not for this configuration. Measurements stay. */
void weather_handler_configure(struct weather_handler *handler, const struct weather_config *config,
                               const struct place *place);
/* Brings `saved` up to date, for the last write. */
void weather_handler_finish(struct weather_handler *handler);

/* Carries out the request with these words, and returns the reply, or NULL if they are wrong. */
cJSON *weather_handler_request(struct weather_handler *handler, const char *words,
                               struct error *error);
/* Adds `weather` to a status, and a warning if the reports have stopped or cannot begin. */
void weather_handler_add_to_status(struct weather_handler *handler, cJSON *status);
