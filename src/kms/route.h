/* The way from framebuffers to a connector: planes and a CRTC, and the atomic commits that drive
 * them. */
#pragma once

#include "kms/card.h"
#include "kms/plane.h"

struct route {
    struct card *card;
    struct pipeline pipeline;
    int crtc_index;
    struct plane planes[SURFACE_COUNT];
    bool is_on[SURFACE_COUNT];     /* as of the last commit */
    struct signal_settings signal; /* for the next modeset */
    int rotation;                  /* that the panel's mounting calls for */
    drmModeAtomicReq *request;     /* reused by every commit */

    /* A commit that asked for an event has reached the screen. The route must outlive the call. */
    void (*flipped)(void *context, double when);
    void *context;
};

/* What the planes show. One that has no framebuffer is off. */
struct route_frame {
    struct scanout planes[SURFACE_COUNT];
};

/* The route must not move until it is finished, which it needs even after a failure. */
bool route_init(struct route *route, struct card *card, const struct connector *connector,
                struct error *error);
/* Switches it off. That blocks, and so waits out a pending flip. */
void route_finish(struct route *route);

/* Takes a free plane for this surface, unless it has one, and keeps it until it is finished. */
bool route_claim_plane(struct route *route, enum surface surface);
/* Whether the card tells when each refresh of the screen begins. */
bool route_has_vblank(const struct route *route);

/* With a mode, also switches the output on in it. Returns 0 or an errno. */
int route_commit(struct route *route, const struct route_frame *frame, const drmModeModeInfo *mode,
                 uint32_t flags);
