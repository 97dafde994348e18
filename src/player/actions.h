/* What the player wants done, in order. Loading and drawing are not among these, for the screens
 * follow the player's show. */
#pragma once

#include "player/event.h"

enum action_type {
    ACTION_REPLY,          /* tell `request` that the scene `text` is playing; it may be NULL */
    ACTION_ACKNOWLEDGE,    /* tell `request` only that it is done */
    ACTION_REFUSE,         /* tell `request` that it failed, because of `text` */
    ACTION_REPORT_ERROR,   /* `text` */
    ACTION_RETRACT_ERROR,  /* the fault that `text` reported is over */
    ACTION_LOG,            /* `text` */
    ACTION_ANNOUNCE_SCENE, /* `text` is its name */
    ACTION_ANNOUNCE_PAUSE, /* `number` is 1 or 0 */
    ACTION_ANNOUNCE_DATE,  /* `number` */
    ACTION_SAVE,           /* the choices may have changed */
    ACTION_RETRY_REQUESTS, /* those that found the player busy can be offered again */
};

struct action {
    enum action_type type;
    request_id request;
    char *text;
    double number;
};

/* An empty list holds no memory, so a frame in which nothing happens allocates nothing. */
struct actions {
    struct action *items;
    int count;
};

/* The text is copied. */
struct action *actions_add(struct actions *actions, enum action_type type, const char *text);
/* One of the three kinds of reply. There is none for NO_REQUEST. */
void actions_answer(struct actions *actions, enum action_type type, request_id request,
                    const char *text);
void actions_finish(struct actions *actions);
