#include "kms/plane.h"

#include "kms/property.h"

enum { FRAMEBUFFER, CRTC, SOURCE_X, SOURCE_Y, SOURCE_WIDTH, SOURCE_HEIGHT, X, Y, WIDTH, HEIGHT };
enum { OPAQUE = 0xffff };

static const char *const placement_names[PLANE_PLACEMENTS] = {
    [FRAMEBUFFER] = "FB_ID",  [CRTC] = "CRTC_ID",        [SOURCE_X] = "SRC_X", [SOURCE_Y] = "SRC_Y",
    [SOURCE_WIDTH] = "SRC_W", [SOURCE_HEIGHT] = "SRC_H", [X] = "CRTC_X",       [Y] = "CRTC_Y",
    [WIDTH] = "CRTC_W",       [HEIGHT] = "CRTC_H",
};

static bool has_format(const drmModePlane *drm, uint32_t format)
{
    for (uint32_t i = 0; i < drm->count_formats; i++)
        if (drm->formats[i] == format)
            return true;
    return false;
}

static bool suits(int fd, const drmModePlane *drm, int crtc_index, uint64_t type)
{
    uint64_t own_type;
    return drm->possible_crtcs & 1U << crtc_index &&
           property_find(fd, drm->plane_id, "type", &own_type) && own_type == type;
}

static void add_setting(struct plane *plane, uint32_t property, uint64_t value)
{
    if (!property)
        return;
    plane->settings[plane->setting_count].property = property;
    plane->settings[plane->setting_count++].value = value;
}

static void set_number(struct plane *plane, int fd, const char *name, uint64_t value)
{
    uint64_t present;
    add_setting(plane, property_find(fd, plane->id, name, &present), value);
}

/* Returns false if the plane has the property, but not this choice. */
static bool set_choice(struct plane *plane, int fd, const char *name, const char *choice)
{
    uint64_t value;
    uint32_t property = property_find(fd, plane->id, name, &value);
    if (property && !property_choice(fd, property, choice, &value))
        return false;
    add_setting(plane, property, value);
    return true;
}

/* Puts it as low as it goes, but no lower than this. Where a driver has no zpos, its overlay planes
 * are above its primary planes. */
static bool set_zpos(struct plane *plane, int fd, uint64_t lowest)
{
    uint32_t property = property_find(fd, plane->id, "zpos", &plane->zpos);
    if (!property)
        return true;
    uint64_t low;
    uint64_t high;
    if (!property_range(fd, property, &low, &high))
        return plane->zpos >= lowest;
    plane->zpos = MAX(low, lowest);
    add_setting(plane, property, plane->zpos);
    return plane->zpos <= high;
}

static bool init(struct plane *plane, int fd, uint32_t id, uint64_t lowest_zpos)
{
    *plane = (struct plane){.id = id};
    for (int i = 0; i < PLANE_PLACEMENTS; i++) {
        uint64_t value;
        plane->placement[i] = property_find(fd, id, placement_names[i], &value);
        if (!plane->placement[i])
            return false;
    }
    set_number(plane, fd, "rotation", DRM_MODE_ROTATE_0);
    set_number(plane, fd, "alpha", OPAQUE);
    set_choice(plane, fd, "SCALING_FILTER", "Default");
    return set_zpos(plane, fd, lowest_zpos);
}

bool plane_init_primary(struct plane *plane, int fd, const drmModePlane *drm, int crtc_index)
{
    if (!suits(fd, drm, crtc_index, DRM_PLANE_TYPE_PRIMARY) || !init(plane, fd, drm->plane_id, 0))
        return false;
    plane->has_primary_format = has_format(drm, PRIMARY_FORMAT);
    plane->has_small_format = has_format(drm, SMALL_FORMAT);
    return plane->has_primary_format || plane->has_small_format;
}

/* A plane that has no blend mode takes its pixels as premultiplied. */
bool plane_init_blended(struct plane *plane, int fd, const drmModePlane *drm, int crtc_index,
                        const struct plane *below)
{
    return suits(fd, drm, crtc_index, DRM_PLANE_TYPE_OVERLAY) && has_format(drm, ALPHA_FORMAT) &&
           init(plane, fd, drm->plane_id, below->zpos + 1) &&
           set_choice(plane, fd, "pixel blend mode", "Pre-multiplied");
}

void plane_add_on(const struct plane *plane, drmModeAtomicReq *request, uint32_t crtc,
                  struct scanout scanout)
{
    const uint64_t values[PLANE_PLACEMENTS] = {
        [FRAMEBUFFER] = scanout.framebuffer,
        [CRTC] = crtc,
        [SOURCE_WIDTH] = (uint64_t)scanout.source.width << 16, /* 16.16 fixed point */
        [SOURCE_HEIGHT] = (uint64_t)scanout.source.height << 16,
        [X] = scanout.target.x,
        [Y] = scanout.target.y,
        [WIDTH] = scanout.target.size.width,
        [HEIGHT] = scanout.target.size.height,
    };
    for (int i = 0; i < PLANE_PLACEMENTS; i++)
        drmModeAtomicAddProperty(request, plane->id, plane->placement[i], values[i]);
    for (int i = 0; i < plane->setting_count; i++)
        drmModeAtomicAddProperty(request, plane->id, plane->settings[i].property,
                                 plane->settings[i].value);
}

void plane_add_off(const struct plane *plane, drmModeAtomicReq *request)
{
    drmModeAtomicAddProperty(request, plane->id, plane->placement[FRAMEBUFFER], 0);
    drmModeAtomicAddProperty(request, plane->id, plane->placement[CRTC], 0);
}
