#include "display/route.h"

#include <errno.h>
#include <string.h>

static const char *const property_names[PROPERTY_COUNT] = {
    [CONNECTOR_CRTC] = "CRTC_ID",  [CRTC_MODE] = "MODE_ID",        [CRTC_ACTIVE] = "ACTIVE",
    [PLANE_FRAMEBUFFER] = "FB_ID", [PLANE_CRTC] = "CRTC_ID",       [PLANE_SOURCE_X] = "SRC_X",
    [PLANE_SOURCE_Y] = "SRC_Y",    [PLANE_SOURCE_WIDTH] = "SRC_W", [PLANE_SOURCE_HEIGHT] = "SRC_H",
    [PLANE_X] = "CRTC_X",          [PLANE_Y] = "CRTC_Y",           [PLANE_WIDTH] = "CRTC_W",
    [PLANE_HEIGHT] = "CRTC_H",
};

/* Returns the property's id, or 0. */
static uint32_t find_property(int fd, uint32_t object, const char *name, uint64_t *value)
{
    uint32_t id = 0;
    drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
    for (uint32_t i = 0; all && !id && i < all->count_props; i++) {
        drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);
        if (property && !strcmp(property->name, name)) {
            id = property->prop_id;
            *value = all->prop_values[i];
        }
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(all);
    return id;
}

static uint32_t owner(const struct route *route, enum property property)
{
    if (property == CONNECTOR_CRTC)
        return route->connector;
    return property < PLANE_FRAMEBUFFER ? route->crtc : route->plane;
}

static bool is_usable_primary(int fd, const drmModePlane *plane, int crtc_index)
{
    bool has_format = false;
    for (uint32_t i = 0; i < plane->count_formats; i++)
        has_format |= plane->formats[i] == SCANOUT_FORMAT;
    uint64_t type;
    return has_format && plane->possible_crtcs & 1U << crtc_index &&
           find_property(fd, plane->plane_id, "type", &type) && type == DRM_PLANE_TYPE_PRIMARY;
}

static uint32_t find_primary_plane(int fd, uint32_t crtc, int crtc_index)
{
    uint32_t found = 0;
    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
        drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
        /* One that is on the CRTC already would otherwise stay there, over or under ours. */
        if (plane && (plane->crtc_id ? plane->crtc_id == crtc : !found) &&
            is_usable_primary(fd, plane, crtc_index))
            found = plane->plane_id;
        drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(planes);
    return found;
}

static uint32_t possible_crtcs(const struct card *card)
{
    uint32_t mask = 0;
    for (int i = 0; i < card->connector->count_encoders; i++) {
        drmModeEncoder *encoder = drmModeGetEncoder(card->fd, card->connector->encoders[i]);
        mask |= encoder ? encoder->possible_crtcs : 0;
        drmModeFreeEncoder(encoder);
    }
    return mask;
}

/* Best is the CRTC that drives the connector already, which spares the screen a resync; then an
 * idle one. */
static void choose_crtc(struct route *route, const struct card *card)
{
    uint64_t present = 0;
    find_property(card->fd, route->connector, "CRTC_ID", &present);
    uint32_t possible = possible_crtcs(card);
    int best = 0;
    drmModeRes *resources = drmModeGetResources(card->fd);
    for (int i = 0; resources && i < resources->count_crtcs; i++) {
        uint32_t crtc = resources->crtcs[i];
        uint64_t active = 0;
        find_property(card->fd, crtc, "ACTIVE", &active);
        int merit = crtc == present ? 3 : 2 - (active != 0);
        uint32_t plane = possible & 1U << i ? find_primary_plane(card->fd, crtc, i) : 0;
        if (plane && merit > best) {
            route->crtc = crtc;
            route->plane = plane;
            best = merit;
        }
    }
    drmModeFreeResources(resources);
}

/* On a Pi 3, HDMI and composite video share a CRTC, which can drive only one of them. */
static uint32_t find_displaced(const struct route *route)
{
    uint32_t found = 0;
    drmModeRes *resources = drmModeGetResources(route->fd);
    for (int i = 0; resources && i < resources->count_connectors; i++) {
        uint64_t crtc = 0;
        find_property(route->fd, resources->connectors[i], "CRTC_ID", &crtc);
        if (crtc == route->crtc && resources->connectors[i] != route->connector)
            found = resources->connectors[i];
    }
    drmModeFreeResources(resources);
    return found;
}

static int mounting_rotation(const struct route *route)
{
    /* Normal, upside down, left side up, right side up. */
    static const int rotations[] = {0, 180, 270, 90};
    uint64_t orientation = 0;
    find_property(route->fd, route->connector, "panel orientation", &orientation);
    return orientation < COUNT(rotations) ? rotations[orientation] : 0;
}

bool route_init(struct route *route, const struct card *card, struct error *error)
{
    *route = (struct route){.fd = card->fd, .connector = card->connector->connector_id};
    choose_crtc(route, card);
    if (!route->crtc)
        return fail(error,
                    "%s has no CRTC with an XRGB8888 primary plane for this screen; try "
                    "another connector",
                    card->path);
    for (int i = 0; i < PROPERTY_COUNT; i++) {
        uint64_t value;
        route->properties[i] = find_property(card->fd, owner(route, i), property_names[i], &value);
        if (!route->properties[i])
            return fail(error, "the driver of %s lacks the atomic property %s; upgrade the kernel",
                        card->path, property_names[i]);
    }
    route->rotation = mounting_rotation(route);
    route->displaced = find_displaced(route);
    route->turn_property = find_property(card->fd, route->plane, "rotation", &route->console_turn);
    route->request = drmModeAtomicAlloc();
    return route->request || fail(error, "out of memory");
}

void route_finish(struct route *route)
{
    drmModeAtomicFree(route->request);
    *route = (struct route){0};
}

/* For the console on an upside-down panel the kernel has the plane turn the picture, and the plane
 * stays so for whoever comes next. */
static void add_handover(struct route *route, bool to_console)
{
    uint32_t link = route->properties[CONNECTOR_CRTC]; /* one property for all connectors */
    bool ours = !to_console || !route->displaced;
    drmModeAtomicAddProperty(route->request, route->connector, link, ours ? route->crtc : 0);
    if (route->displaced)
        drmModeAtomicAddProperty(route->request, route->displaced, link, ours ? 0 : route->crtc);
    if (route->turn_property)
        drmModeAtomicAddProperty(route->request, route->plane, route->turn_property,
                                 to_console ? route->console_turn : DRM_MODE_ROTATE_0);
}

static int commit(struct route *route, const struct scanout *scanout, const drmModeModeInfo *mode,
                  bool to_console, uint32_t flags, void *event_data)
{
    uint32_t blob = 0;
    if (mode && drmModeCreatePropertyBlob(route->fd, mode, sizeof *mode, &blob) != 0)
        return errno;

    const uint64_t values[PROPERTY_COUNT] = {
        [CRTC_MODE] = blob,
        [CRTC_ACTIVE] = 1,
        [PLANE_FRAMEBUFFER] = scanout->framebuffer,
        [PLANE_CRTC] = route->crtc,
        [PLANE_SOURCE_WIDTH] = (uint64_t)scanout->source.width << 16, /* 16.16 fixed point */
        [PLANE_SOURCE_HEIGHT] = (uint64_t)scanout->source.height << 16,
        [PLANE_WIDTH] = scanout->screen.width,
        [PLANE_HEIGHT] = scanout->screen.height,
    };
    drmModeAtomicSetCursor(route->request, 0);
    if (mode)
        add_handover(route, to_console);
    for (int i = mode ? CRTC_MODE : PLANE_FRAMEBUFFER; i < PROPERTY_COUNT; i++)
        drmModeAtomicAddProperty(route->request, owner(route, i), route->properties[i], values[i]);
    flags |= mode ? DRM_MODE_ATOMIC_ALLOW_MODESET : 0;
    int result = -drmModeAtomicCommit(route->fd, route->request, flags, event_data);
    if (blob) /* the kernel keeps its own reference for as long as the mode is in use */
        drmModeDestroyPropertyBlob(route->fd, blob);
    return result;
}

int route_commit(struct route *route, const struct scanout *scanout, const drmModeModeInfo *mode,
                 uint32_t flags, void *event_data)
{
    return commit(route, scanout, mode, false, flags, event_data);
}

void route_restore(struct route *route, const drmModeCrtc *console)
{
    struct size size = {console->mode.hdisplay, console->mode.vdisplay};
    commit(route, &(struct scanout){console->buffer_id, size, size}, &console->mode, true, 0, NULL);
}
