/* The way from framebuffers to a connector: planes and a CRTC, and the atomic commits that drive
 * them. */
#pragma once

#include "display/card.h"
#include "display/plane.h"

struct route {
    struct card *card;
    struct pipeline pipeline;
    int crtc_index;
    struct plane primary, overlay;
    bool overlay_is_on;        /* as of the last commit */
    int rotation;              /* that the panel's mounting calls for */
    drmModeAtomicReq *request; /* reused by every commit */

    /* A commit that asked for an event has reached the screen. The route must outlive the call. */
    void (*flipped)(void *context, double when);
    void *context;
};

/* What the planes show, each stretched over a screen of this size. */
struct route_frame {
    struct scanout primary, overlay; /* with no framebuffer, the overlay is off */
    struct size screen;
};

/* The route must not move until it is finished, which it needs even after a failure. */
bool route_init(struct route *route, struct card *card, const struct connector *connector,
                struct error *error);
/* Switches it off. That blocks, and so waits out a pending flip. */
void route_finish(struct route *route);

/* Takes a free overlay plane, unless it has one, and keeps it until it is finished. */
bool route_claim_overlay(struct route *route);

/* With a mode, also switches the output on in it. Returns 0 or an errno. */
int route_commit(struct route *route, const struct route_frame *frame, const drmModeModeInfo *mode,
                 uint32_t flags);
