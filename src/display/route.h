/* The way from a framebuffer to a connector: a primary plane and a CRTC, and the atomic commits
 * that drive them. */
#pragma once

#include <drm_fourcc.h>

#include "display/card.h"

#define SCANOUT_FORMAT DRM_FORMAT_XRGB8888 /* the one that every display has */

enum property {
    CONNECTOR_CRTC,
    CRTC_MODE,
    CRTC_ACTIVE,
    PLANE_FRAMEBUFFER,
    PLANE_CRTC,
    PLANE_SOURCE_X,
    PLANE_SOURCE_Y,
    PLANE_SOURCE_WIDTH,
    PLANE_SOURCE_HEIGHT,
    PLANE_X,
    PLANE_Y,
    PLANE_WIDTH,
    PLANE_HEIGHT,
    PROPERTY_COUNT,
};

struct route {
    struct card *card;
    struct pipeline pipeline;
    uint32_t properties[PROPERTY_COUNT];
    int rotation;              /* that the panel's mounting calls for */
    drmModeAtomicReq *request; /* reused by every commit */

    /* A commit that asked for an event has reached the screen. The route must outlive the call. */
    void (*flipped)(void *context, double when);
    void *context;
};

/* The top left `source` of a framebuffer, stretched over a screen of `screen`. */
struct scanout {
    uint32_t framebuffer;
    struct size source, screen;
};

/* The route must not move until it is finished, which it needs even after a failure. */
bool route_init(struct route *route, struct card *card, const struct connector *connector,
                struct error *error);
/* Switches it off. That blocks, and so waits out a pending flip. */
void route_finish(struct route *route);

/* With a mode, also switches the output on in it. Returns 0 or an errno. */
int route_commit(struct route *route, const struct scanout *scanout, const drmModeModeInfo *mode,
                 uint32_t flags);
