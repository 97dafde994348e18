/* What each command of the control socket does. Most become an event for the player. */
#pragma once

#include "daemon/added_handler.h"
#include "daemon/card_handler.h"
#include "daemon/dispatcher.h"
#include "daemon/live_config.h"
#include "daemon/pairing_handler.h"
#include "daemon/weather_handler.h"
#include "output/power.h"
#include "schedule/scheduler.h"

/* What the commands ask about, and what they act on. */
struct requests {
    struct server *server;
    const struct folders *folders;
    const struct player *player;
    const struct events *events;
    const struct dispatcher *dispatcher;
    struct reloader *reloader;
    struct live_config *config;
    struct scheduler *scheduler;
    struct weather_handler *weather;
    struct pairing_handler *pairing;
    struct card_handler *cards;
    struct added_handler *added;
    struct screens *screens;
    const struct output_manager *outputs;
    const struct power *power;
    struct timer *pause_timer; /* ends a pause that the TV's remote began */
};

/* A status_source, whose context is a struct requests. It leaves out `scene_folders`. */
cJSON *requests_status(const void *context);
/* A request_handler, whose context is a struct requests. */
bool requests_handle(void *context, const struct request *request);
