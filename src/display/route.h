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
    int fd;
    uint32_t connector, crtc, plane;
    uint32_t properties[PROPERTY_COUNT];
    int rotation;              /* that the panel's mounting calls for */
    drmModeAtomicReq *request; /* reused by every commit */

    /* What the console left set that would be in our way. */
    uint32_t displaced;     /* another connector on our CRTC, or 0 */
    uint32_t turn_property; /* the plane's rotation, or 0 if it has none */
    uint64_t console_turn;
};

/* The top left `source` of a framebuffer, stretched over a screen of `screen`. */
struct scanout {
    uint32_t framebuffer;
    struct size source, screen;
};

bool route_init(struct route *route, const struct card *card, struct error *error);
void route_finish(struct route *route);

/* With a mode, also switches the output on in it. Returns 0 or an errno. */
int route_commit(struct route *route, const struct scanout *scanout, const drmModeModeInfo *mode,
                 uint32_t flags, void *event_data);
/* Puts back what the CRTC showed before route_init. Blocks, and so waits out a pending flip. */
void route_restore(struct route *route, const drmModeCrtc *console);
