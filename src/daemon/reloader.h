/* Takes up changes to the scenes' files and to the configuration. The folders are read one scene
 * to a turn of the loop, so frames go on however many there are. */
#pragma once

#include "control/server.h"
#include "loader/scan.h"
#include "system/file_watch.h"

/* One pass over the scene folders. */
struct reading {
    bool is_wanted;
    bool with_config;
    double asked_at;  /* for the configuration, on the monotonic clock */
    client_id client; /* who awaits the outcome */
};

/* All the scenes have been read. Returns true once it has ended the scan and done what the reading
 * asks. False means "not now": it is called again after reloader_retry. */
typedef bool reading_handler(void *context, struct scan *scan, const struct reading *reading);

struct reloader {
    const struct folders *folders;
    const struct catalogue *catalogue; /* that is in use */
    reading_handler *handler;
    void *context;
    struct file_watch watch;
    struct reading present, next;
    struct scan scan;
    double began_at;      /* the present reading */
    double up_to_date_at; /* when the last whole one began */
    struct scene *kept;   /* see reloader_keep_scene */
    struct timer step;
};

/* Starts watching the folders. */
void reloader_init(struct reloader *reloader, sd_event *loop, const struct folders *folders,
                   const struct catalogue *catalogue, reading_handler *handler, void *context);
void reloader_finish(struct reloader *reloader);

/* Asks for a reading with the configuration. Only one client can be queued. */
void reloader_reload(struct reloader *reloader, client_id client);
/* Asks for one without it, at once. */
void reloader_read_scenes(struct reloader *reloader);
/* A reading that finds this scene in its file puts this very one in the catalogue, so that its
 * trial and its compiled shaders still count. NULL is for none. */
void reloader_keep_scene(struct reloader *reloader, struct scene *scene);
void reloader_retry(struct reloader *reloader);
bool reloader_has_queued_client(const struct reloader *reloader);
/* Whether a reload that was asked for before this moment has yet to end. */
bool reloader_has_pending_reload(const struct reloader *reloader, double moment);
/* Whether the catalogue is from a reading that began before this moment. */
bool reloader_is_behind(const struct reloader *reloader, double moment);
/* Whether a file that was saved before this moment may have yet to reach the catalogue. */
bool reloader_may_have_missed(struct reloader *reloader, double moment);
