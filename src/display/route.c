#include "display/route.h"

#include <errno.h>

#include "display/property.h"

static const char *const property_names[PROPERTY_COUNT] = {
    [CONNECTOR_CRTC] = "CRTC_ID",  [CRTC_MODE] = "MODE_ID",        [CRTC_ACTIVE] = "ACTIVE",
    [PLANE_FRAMEBUFFER] = "FB_ID", [PLANE_CRTC] = "CRTC_ID",       [PLANE_SOURCE_X] = "SRC_X",
    [PLANE_SOURCE_Y] = "SRC_Y",    [PLANE_SOURCE_WIDTH] = "SRC_W", [PLANE_SOURCE_HEIGHT] = "SRC_H",
    [PLANE_X] = "CRTC_X",          [PLANE_Y] = "CRTC_Y",           [PLANE_WIDTH] = "CRTC_W",
    [PLANE_HEIGHT] = "CRTC_H",
};

static uint32_t owner(const struct route *route, enum property property)
{
    if (property == CONNECTOR_CRTC)
        return route->pipeline.connector;
    return property < PLANE_FRAMEBUFFER ? route->pipeline.crtc : route->pipeline.plane;
}

static bool is_usable_primary(int fd, const drmModePlane *plane, int crtc_index)
{
    bool has_format = false;
    for (uint32_t i = 0; i < plane->count_formats; i++)
        has_format |= plane->formats[i] == SCANOUT_FORMAT;
    uint64_t type;
    return has_format && plane->possible_crtcs & 1U << crtc_index &&
           property_find(fd, plane->plane_id, "type", &type) && type == DRM_PLANE_TYPE_PRIMARY;
}

static uint32_t find_primary_plane(const struct card *card, uint32_t crtc, int crtc_index)
{
    int fd = card->fd;
    uint32_t found = 0;
    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
        drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);
        if (plane && (plane->crtc_id == crtc || !found) &&
            !pipelines_use(&card->pipelines, plane->plane_id) &&
            is_usable_primary(fd, plane, crtc_index))
            found = plane->plane_id;
        drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(planes);
    return found;
}

static uint32_t possible_crtcs(int fd, const drmModeConnector *connector)
{
    uint32_t mask = 0;
    for (int i = 0; i < connector->count_encoders; i++) {
        drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoders[i]);
        mask |= encoder ? encoder->possible_crtcs : 0;
        drmModeFreeEncoder(encoder);
    }
    return mask;
}

/* Best is the CRTC that drives the connector already, which spares the screen a resync. */
static void choose_crtc(struct route *route, const drmModeConnector *connector)
{
    const struct card *card = route->card;
    uint64_t present = property_value(card->fd, route->pipeline.connector, "CRTC_ID");
    uint32_t possible = possible_crtcs(card->fd, connector);
    drmModeRes *resources = drmModeGetResources(card->fd);
    for (int i = 0; resources && i < resources->count_crtcs; i++) {
        uint32_t crtc = resources->crtcs[i];
        if (!(possible & 1U << i) || pipelines_use(&card->pipelines, crtc) ||
            (route->pipeline.crtc && crtc != present))
            continue;
        uint32_t plane = find_primary_plane(card, crtc, i);
        if (plane) {
            route->pipeline.crtc = crtc;
            route->pipeline.plane = plane;
        }
    }
    drmModeFreeResources(resources);
}

static int mounting_rotation(const struct route *route)
{
    /* Normal, upside down, left side up, right side up. */
    static const int rotations[] = {0, 180, 270, 90};
    uint64_t orientation =
        property_value(route->card->fd, route->pipeline.connector, "panel orientation");
    return orientation < COUNT(rotations) ? rotations[orientation] : 0;
}

static void on_flipped(void *context, double when)
{
    struct route *route = context;
    route->flipped(route->context, when);
}

bool route_init(struct route *route, struct card *card, const struct connector *connector,
                struct error *error)
{
    *route = (struct route){.card = card,
                            .pipeline = {.connector = connector->drm->connector_id,
                                         .flipped = on_flipped,
                                         .context = route}};
    choose_crtc(route, connector->drm);
    if (!route->pipeline.crtc)
        return fail(error, "%s has no CRTC left for %s; disable another output, or this one",
                    card->path, connector->name);
    for (int i = 0; i < PROPERTY_COUNT; i++) {
        uint64_t value;
        route->properties[i] = property_find(card->fd, owner(route, i), property_names[i], &value);
        if (!route->properties[i])
            return fail(error, "the driver of %s lacks the atomic property %s; upgrade the kernel",
                        card->path, property_names[i]);
    }
    route->rotation = mounting_rotation(route);
    route->request = drmModeAtomicAlloc();
    pipelines_add(&card->pipelines, &route->pipeline);
    return route->request || fail(error, "out of memory");
}

void route_finish(struct route *route)
{
    if (pipelines_remove(&route->card->pipelines, &route->pipeline))
        card_switch_off_unused(route->card);
    drmModeAtomicFree(route->request);
    *route = (struct route){0};
}

int route_commit(struct route *route, const struct scanout *scanout, const drmModeModeInfo *mode,
                 uint32_t flags)
{
    int fd = route->card->fd;
    uint32_t blob = 0;
    if (mode && drmModeCreatePropertyBlob(fd, mode, sizeof *mode, &blob) != 0)
        return errno;

    const uint64_t values[PROPERTY_COUNT] = {
        [CONNECTOR_CRTC] = route->pipeline.crtc,
        [CRTC_MODE] = blob,
        [CRTC_ACTIVE] = 1,
        [PLANE_FRAMEBUFFER] = scanout->framebuffer,
        [PLANE_CRTC] = route->pipeline.crtc,
        [PLANE_SOURCE_WIDTH] = (uint64_t)scanout->source.width << 16, /* 16.16 fixed point */
        [PLANE_SOURCE_HEIGHT] = (uint64_t)scanout->source.height << 16,
        [PLANE_WIDTH] = scanout->screen.width,
        [PLANE_HEIGHT] = scanout->screen.height,
    };
    drmModeAtomicSetCursor(route->request, 0);
    if (mode) {
        /* What others left on would be in the way: a cursor, a plane that turns the console, or on
         * a Pi 3 composite video on the CRTC that HDMI needs. */
        card_add_switch_off(route->card, route->request);
        property_add(route->request, fd, route->pipeline.plane, "rotation", DRM_MODE_ROTATE_0);
        property_add(route->request, fd, route->pipeline.connector, "link-status",
                     DRM_MODE_LINK_STATUS_GOOD);
        flags |= DRM_MODE_ATOMIC_ALLOW_MODESET;
    }
    for (int i = mode ? 0 : PLANE_FRAMEBUFFER; i < PROPERTY_COUNT; i++)
        drmModeAtomicAddProperty(route->request, owner(route, i), route->properties[i], values[i]);
    void *number =
        (void *)route->pipeline.serial; /* NOLINT(performance-no-int-to-ptr): never followed */
    int result = -drmModeAtomicCommit(fd, route->request, flags, number);
    if (blob) /* the kernel keeps its own reference for as long as the mode is in use */
        drmModeDestroyPropertyBlob(fd, blob);
    return result;
}
