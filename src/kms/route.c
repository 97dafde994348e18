#include "kms/route.h"

#include <errno.h>
#include <xf86drm.h>

#include "kms/property.h"

static bool find_primary(const struct card *card, uint32_t crtc, int crtc_index,
                         struct plane *primary)
{
    bool found = false;
    drmModePlaneRes *planes = drmModeGetPlaneResources(card->fd);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++) {
        drmModePlane *drm = drmModeGetPlane(card->fd, planes->planes[i]);
        struct plane plane;
        if (drm && (drm->crtc_id == crtc || !found) &&
            !pipelines_use(&card->pipelines, drm->plane_id) &&
            plane_init_primary(&plane, card->fd, drm, crtc_index)) {
            *primary = plane;
            found = true;
        }
        drmModeFreePlane(drm);
    }
    drmModeFreePlaneResources(planes);
    return found;
}

/* Those below it are claimed first, since without a zpos the planes lie in the order of their list.
 */
bool route_claim_plane(struct route *route, enum surface surface)
{
    uint32_t *claimed = &route->pipeline.planes[surface];
    if (*claimed || !route_claim_plane(route, surface - 1))
        return *claimed;
    const struct card *card = route->card;
    drmModePlaneRes *planes = drmModeGetPlaneResources(card->fd);
    for (uint32_t i = 0; planes && !*claimed && i < planes->count_planes; i++) {
        drmModePlane *drm = drmModeGetPlane(card->fd, planes->planes[i]);
        /* The kernel moves no plane straight from one CRTC to another. */
        if (drm && !drm->crtc_id && !pipelines_use(&card->pipelines, drm->plane_id) &&
            plane_init_blended(&route->planes[surface], card->fd, drm, route->crtc_index,
                               &route->planes[surface - 1]))
            *claimed = drm->plane_id;
        drmModeFreePlane(drm);
    }
    drmModeFreePlaneResources(planes);
    return *claimed;
}

/* A CRTC that is merely off is refused with EINVAL. */
bool route_has_vblank(const struct route *route)
{
    return drmCrtcGetSequence(route->card->fd, route->pipeline.crtc, NULL, NULL) == 0 ||
           errno != EOPNOTSUPP;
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
        if (find_primary(card, crtc, i, &route->planes[SURFACE_PRIMARY])) {
            route->crtc_index = i;
            route->pipeline.crtc = crtc;
            route->pipeline.planes[SURFACE_PRIMARY] = route->planes[SURFACE_PRIMARY].id;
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

static void add_modeset(const struct route *route, uint32_t mode_blob)
{
    const struct pipeline *pipeline = &route->pipeline;
    int fd = route->card->fd;
    /* What others left on would be in the way: a cursor, a plane that turns the console, or on a
     * Pi 3 composite video on the CRTC that HDMI needs. */
    card_add_switch_off(route->card, route->request);
    property_add(route->request, fd, pipeline->connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
    property_add(route->request, fd, pipeline->connector, "CRTC_ID", pipeline->crtc);
    property_add(route->request, fd, pipeline->crtc, "MODE_ID", mode_blob);
    property_add(route->request, fd, pipeline->crtc, "ACTIVE", 1);
    signal_add(&route->signal, route->request, fd);
}

static void add_planes(const struct route *route, const struct route_frame *frame)
{
    for (int i = 0; i < SURFACE_COUNT; i++) {
        if (frame->planes[i].framebuffer)
            plane_add_on(&route->planes[i], route->request, route->pipeline.crtc, frame->planes[i]);
        else if (route->is_on[i])
            plane_add_off(&route->planes[i], route->request);
    }
}

int route_commit(struct route *route, const struct route_frame *frame, const drmModeModeInfo *mode,
                 uint32_t flags)
{
    int fd = route->card->fd;
    uint32_t blob = 0;
    if (mode && drmModeCreatePropertyBlob(fd, mode, sizeof *mode, &blob) != 0)
        return errno;

    drmModeAtomicSetCursor(route->request, 0);
    if (mode) {
        add_modeset(route, blob);
        flags |= DRM_MODE_ATOMIC_ALLOW_MODESET;
    }
    add_planes(route, frame);
    void *number =
        (void *)route->pipeline.serial; /* NOLINT(performance-no-int-to-ptr): never followed */
    int result = -drmModeAtomicCommit(fd, route->request, flags, number);
    for (int i = 0; result == 0 && !(flags & DRM_MODE_ATOMIC_TEST_ONLY) && i < SURFACE_COUNT; i++)
        route->is_on[i] = frame->planes[i].framebuffer;
    if (blob) /* the kernel keeps its own reference for as long as the mode is in use */
        drmModeDestroyPropertyBlob(fd, blob);
    return result;
}
