/* Handles `add` and `remove`, one at a time. A shader is tried unseen, and only then written. The
 * folders are read again, so that it enters the catalogue as any scene does, and then it is held.
 * A landscape goes the same way once it has been cut. `cut` and `thumbnail` take their turns too,
 * so that only one picture is in memory. */
#pragma once

#include "daemon/dispatcher.h"
#include "loader/picture_job.h"
#include "state/write_job.h"

enum added_stage {
    ADDED_IDLE,
    ADDED_TRYING,   /* the player has the shader, and its file does not exist */
    ADDED_CUTTING,  /* a thread has the picture, likewise */
    ADDED_DRAWING,  /* a thread has a picture that is only to be looked at */
    ADDED_WRITING,  /* that file */
    ADDED_MARKING,  /* the scene that is to go, as removed on purpose */
    ADDED_WAITING,  /* for the player, with a landscape that is to go */
    ADDED_LEAVING,  /* the player drops the choice of that landscape */
    ADDED_DELETING, /* its file, or that of a new scene which failed after all */
    ADDED_READING,  /* the scene folders */
    ADDED_SHOWING,  /* the player holds the new scene, or moves on from the old one */
};

struct added_handler {
    struct folders *folders;
    const struct dispatcher *dispatcher;
    struct staging *staging; /* stands in for a state folder, or is NULL */
    struct timer timer;

    /* Of the request that is under way. */
    enum added_stage stage;
    client_id client;
    char *name, *path;
    bool adds, is_landscape;
    char *text;    /* of a scene that is to be added */
    char *bearing; /* of a landscape that is to be added, or NULL */
    char *refusal; /* or NULL, while all is well */
    struct picture_job *picture;
    struct staging *sent; /* holds that job's file, or is NULL */
    struct write_job *job;
    double written_at; /* on the monotonic clock */
};

void added_handler_init(struct added_handler *handler, sd_event *loop, struct folders *folders,
                        const struct dispatcher *dispatcher);
void added_handler_finish(struct added_handler *handler);

static inline bool added_handler_is_busy(const struct added_handler *handler)
{
    return handler->stage != ADDED_IDLE;
}

/* These return false for a request that is refused at once, and otherwise reply later. */
bool added_handler_add(struct added_handler *handler, const struct request *request,
                       const char *name, struct error *error);
bool added_handler_add_landscape(struct added_handler *handler, const struct request *request,
                                 struct error *error);
/* For `cut` and `thumbnail`. */
bool added_handler_draw(struct added_handler *handler, const struct request *request,
                        struct error *error);
bool added_handler_remove(struct added_handler *handler, const struct request *request,
                          const char *name, struct error *error);

/* The dispatcher's listener for OWN_REQUEST. */
void added_handler_hear(void *context, const char *refusal);
