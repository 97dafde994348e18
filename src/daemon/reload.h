/* Takes up changes to the scenes' files and to the configuration. The folders are read one scene
 * to a turn of the loop, so frames go on however many there are. */
#pragma once

#include "base/folder_watch.h"
#include "control/server.h"
#include "scene/scan.h"

struct daemon;

struct reading {
    bool is_wanted;
    bool with_config;
    double asked_at;  /* for the configuration, on the monotonic clock */
    client_id client; /* who awaits the outcome */
};

struct reloader {
    struct daemon *daemon;
    struct folder_watch watch;
    struct reading present, next;
    struct scan scan;
    bool is_scanning;
    double began_at;      /* the present reading */
    double up_to_date_at; /* when the last whole one began */
    struct timer step;
};

/* Starts watching the folders, and reads the catalogue and the configuration for the first time. */
bool reloader_init(struct reloader *reloader, struct daemon *daemon, struct error *error);
void reloader_finish(struct reloader *reloader);

/* Rereads the scenes and the configuration, and then replies to the client. Only one client can be
 * next in line. */
void reloader_reload(struct reloader *reloader, client_id client);
bool reloader_has_client_in_line(const struct reloader *reloader);
/* Whether a reload that was asked for before this moment has yet to end. */
bool reloader_owes_reload(const struct reloader *reloader, double moment);
/* Whether a file that was saved before this moment may have yet to reach the catalogue. */
bool reloader_may_have_missed(const struct reloader *reloader, double moment);
