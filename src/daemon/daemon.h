/* The daemon: its parts, wired to one event loop. */
#pragma once

#include "control/listener.h"
#include "daemon/leak_guard.h"
#include "daemon/reload.h"
#include "daemon/timekeeper.h"

struct daemon_options {
    const char *config_path, *socket_path, *state_folder, *scene;
    struct strings scene_folders;
    struct screen_options screen;
};

struct daemon {
    const struct daemon_options *options;
    sd_event *loop;
    struct folders folders;
    struct reloader reloader;
    struct catalogue catalogue;
    struct config config;
    struct listener listener;
    struct server server;
    struct events events;
    struct store store;
    struct director director;
    struct screen screen;
    struct timekeeper timekeeper;
    struct leak_guard leak_guard;
};

/* Returns when told to stop, or if it cannot start. */
bool daemon_run(const struct daemon_options *options, struct error *error);
