/* A kind of display: KMS, a window, or none at all. It finds heads and opens outputs on them, and
 * leaves the choice among them to its owner. To add a kind, write these functions and those of
 * output.h. */
#pragma once

#include "display/head.h"
#include "display/output.h"

enum probe_result {
    PROBE_COMPLETE,
    PROBE_PARTIAL,   /* a screen has yet to describe itself, so another probe may find more */
    PROBE_FAILED,    /* some device cannot be used; there may be heads on others */
    PROBE_SUSPENDED, /* the screens are somebody else's for now, and must be handed back at once */
};

struct backend;

struct backend_ops {
    /* Looks afresh at what is attached, and updates the heads. The error explains the last two
     * results. Outputs on heads that are gone stay valid until they are destroyed. */
    enum probe_result (*probe)(struct backend *backend, struct error *error);
    /* Lights a head, and leaves its GL context current. Returns NULL on failure. */
    struct output *(*open)(struct backend *backend, const struct head *head,
                           const struct output_request *request, struct error *error);
    /* Its outputs must be gone. */
    void (*destroy)(struct backend *backend);

    /* The rest may be NULL. */

    /* Closes the devices whose heads are gone; so must their outputs be. Returns whether there were
     * any, since another probe may then find a successor. */
    bool (*close_gone)(struct backend *backend);
    /* Makes sure that nothing shows on the heads that have no output. */
    void (*switch_off_unused)(struct backend *backend);
    /* Makes the screens show what they did before. All heads are then gone, until the next probe.
     */
    void (*hand_back)(struct backend *backend);
    /* The modes that one of its heads offers. They are valid for as long as the heads are. */
    const drmModeModeInfo *(*modes)(struct backend *backend, const struct head *head, int *count);
};

struct backend {
    const struct backend_ops *ops;
    const struct head *heads;
    int head_count;
    const char *name; /* of what the heads are on, for messages */
    bool is_real;     /* its screens are worth waiting for, and the choices for them are kept */

    /* Set by the owner, and called when it is time for another probe. */
    void (*changed)(void *context);
    void *context;
};

void backend_notify(const struct backend *backend);
bool backend_close_gone(struct backend *backend);
void backend_switch_off_unused(struct backend *backend);
void backend_hand_back(struct backend *backend);
/* NULL for a kind of display that has no modes to choose from. */
const drmModeModeInfo *backend_modes(struct backend *backend, const struct head *head, int *count);
void backend_destroy(struct backend *backend); /* accepts NULL */
