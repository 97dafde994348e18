/* The daemon: its parts, wired to one event loop. */
#pragma once

#include "control/listener.h"
#include "daemon/folder_watch.h"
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
    struct folder_watch folder_watch;
    struct catalogue catalogue;
    struct config config;
    struct listener listener;
    struct server server;
    struct events events;
    struct store store;
    struct director director;
    struct screen screen;
    struct timekeeper timekeeper;
    struct timer reload_again; /* for a SIGHUP that found a change under way */
};

/* Returns when told to stop, or if it cannot start. */
bool daemon_run(const struct daemon_options *options, struct error *error);
/* Rereads the scenes and the configuration, and replies to the client. */
void daemon_reload(struct daemon *daemon, client_id client);
