/* Keeps the record of the weather: passes it to the player, saves it, and lets it expire. */
#pragma once

#include "daemon/dispatcher.h"
#include "weather/record.h"

struct weather_keeper {
    const struct dispatcher *dispatcher;
    struct weather_record record;
    struct weather_record saved; /* what the state file is to hold, which may lag behind */
    bool is_unsaved;
    double next_save; /* on the monotonic clock */
    struct timer timer;
};

void weather_keeper_init(struct weather_keeper *keeper, sd_event *loop,
                         const struct dispatcher *dispatcher, const struct weather_record *saved);
/* Brings `saved` up to date, for the last write. */
void weather_keeper_finish(struct weather_keeper *keeper);

void weather_keeper_take(struct weather_keeper *keeper, const struct weather *report);
void weather_keeper_forget(struct weather_keeper *keeper);

/* Adds the values and their ages to the object. */
void weather_keeper_describe(struct weather_keeper *keeper, cJSON *object);
/* Adds `weather` to a status, and a warning if the news has stopped. */
void weather_keeper_add_to_status(struct weather_keeper *keeper, cJSON *status);
