/* One of a card's planes, which takes a framebuffer and stretches it over a screen. */
#pragma once

#include <drm_fourcc.h>
#include <xf86drmMode.h>

#include "base/util.h"

#define PRIMARY_FORMAT DRM_FORMAT_XRGB8888 /* the one that every display has */
#define OVERLAY_FORMAT DRM_FORMAT_ARGB8888

enum { PLANE_PLACEMENTS = 10, PLANE_MAX_SETTINGS = 5 };

struct plane {
    uint32_t id;
    uint32_t placement[PLANE_PLACEMENTS]; /* the properties that say what is shown, and where */
    uint64_t zpos;

    /* The other properties that it has, with the values that we need. The kernel keeps whatever
     * the last program left in them. */
    struct {
        uint32_t property;
        uint64_t value;
    } settings[PLANE_MAX_SETTINGS];
    int setting_count;
};

/* The top left `source` of a framebuffer. */
struct scanout {
    uint32_t framebuffer;
    struct size source;
};

/* Each returns whether this plane can play that part on the CRTC that has this index. */
bool plane_init_primary(struct plane *plane, int fd, const drmModePlane *drm, int crtc_index);
bool plane_init_overlay(struct plane *plane, int fd, const drmModePlane *drm, int crtc_index,
                        const struct plane *primary);

void plane_add_on(const struct plane *plane, drmModeAtomicReq *request, uint32_t crtc,
                  struct scanout scanout, struct size screen);
void plane_add_off(const struct plane *plane, drmModeAtomicReq *request);
