/* GET /api/thumbnail. One preview of each of the user's scenes is kept in the state folder. */
#pragma once

#include "state/write_job.h"
#include "web/exchange.h"

struct thumbnails {
    const struct daemon_link *daemon;
    const bool *is_watching; /* events are coming, so what is known of the daemon stays true */
    char *folder;

    struct call list_call, status_call;
    struct exchanges waiting;
    struct thumbnail {
        char *scene, *file;
        bool is_broken;
        double bytes; /* in the file, or 0 if there is none */
    } * items;
    int count;
    bool is_current; /* no scene has changed since `list` was asked for */
    bool is_settled; /* the scene on the screen is the one that `list` describes */
    struct write_job *job;
};

/* The owner sets the first three fields and zeroes the rest. The folder is taken over. */
void thumbnails_serve(struct thumbnails *thumbnails, struct exchange *exchange);
/* A picture that has just come, and the reply to `preview` that describes it. */
void thumbnails_offer(struct thumbnails *thumbnails, const cJSON *reply,
                      const struct buffer *picture);
/* The name of an event, or NULL when the watch ends. */
void thumbnails_note_event(struct thumbnails *thumbnails, const char *event);
void thumbnails_finish(struct thumbnails *thumbnails);
