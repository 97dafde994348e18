/* One of a card's planes, which takes a framebuffer and stretches it over a part of a screen. */
#pragma once

#include <drm_fourcc.h>
#include <xf86drmMode.h>

#include "base/rect.h"

#define PRIMARY_FORMAT DRM_FORMAT_XRGB8888 /* the one that nearly every display has */
#define SMALL_FORMAT DRM_FORMAT_RGB565     /* and that of small panels */
#define ALPHA_FORMAT DRM_FORMAT_ARGB8888

enum { PLANE_PLACEMENTS = 10, PLANE_MAX_SETTINGS = 5 };

struct plane {
    uint32_t id;
    uint32_t placement[PLANE_PLACEMENTS]; /* the properties that say what is shown, and where */
    uint64_t zpos;
    bool has_primary_format, has_small_format;

    /* The other properties that it has, with the values that we need. The kernel keeps whatever
     * the last program left in them. */
    struct {
        uint32_t property;
        uint64_t value;
    } settings[PLANE_MAX_SETTINGS];
    int setting_count;
};

/* The top left `source` of a framebuffer, and where on the screen it goes. */
struct scanout {
    uint32_t framebuffer;
    struct size source;
    struct rect target;
};

/* Each returns whether the plane can serve the CRTC that has this index. The first needs a KMS
 * primary plane, and the second a KMS overlay plane that has alpha. */
bool plane_init_primary(struct plane *plane, int fd, const drmModePlane *drm, int crtc_index);
bool plane_init_blended(struct plane *plane, int fd, const drmModePlane *drm, int crtc_index,
                        const struct plane *below);

void plane_add_on(const struct plane *plane, drmModeAtomicReq *request, uint32_t crtc,
                  struct scanout scanout);
void plane_add_off(const struct plane *plane, drmModeAtomicReq *request);
