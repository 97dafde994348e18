#include "kms/layout.h"

#include "base/memory.h"
#include "kms/property.h"

/* For the console on an upside-down panel the kernel has the plane turn the picture, so the
 * rotation is part of it. So is everything else that plane.c sets. */
static const char *const plane_properties[LAYOUT_PROPERTIES] = {
    "FB_ID",  "CRTC_ID",          "SRC_X",         "SRC_Y",  "SRC_W",    "SRC_H",
    "CRTC_X", "CRTC_Y",           "CRTC_W",        "CRTC_H", "rotation", "alpha",
    "zpos",   "pixel blend mode", "SCALING_FILTER"};

static void read_attached(struct layout *layout, int fd, uint32_t id, uint32_t type)
{
    uint32_t crtc = property_value(fd, id, "CRTC_ID");
    if (!crtc)
        return;
    struct layout_object *object = APPEND(layout->objects, layout->count);
    *object = (struct layout_object){.id = id, .type = type, .crtc = crtc};
    for (int i = 0; type == DRM_MODE_OBJECT_PLANE && i < LAYOUT_PROPERTIES; i++)
        object->values[i] = property_value(fd, id, plane_properties[i]);
}

static void read_crtc(struct layout *layout, int fd, uint32_t id)
{
    drmModeCrtc *crtc = drmModeGetCrtc(fd, id);
    if (crtc && crtc->mode_valid)
        *APPEND(layout->objects, layout->count) = (struct layout_object){
            .id = id, .type = DRM_MODE_OBJECT_CRTC, .crtc = id, .mode = crtc->mode};
    drmModeFreeCrtc(crtc);
}

void layout_read(struct layout *layout, int fd)
{
    *layout = (struct layout){0};
    drmModeRes *resources = drmModeGetResources(fd);
    for (int i = 0; resources && i < resources->count_connectors; i++) {
        read_attached(layout, fd, resources->connectors[i], DRM_MODE_OBJECT_CONNECTOR);
        *APPEND(layout->signals, layout->signal_count) = signal_read(fd, resources->connectors[i]);
    }
    for (int i = 0; resources && i < resources->count_crtcs; i++)
        read_crtc(layout, fd, resources->crtcs[i]);
    drmModeFreeResources(resources);

    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    for (uint32_t i = 0; planes && i < planes->count_planes; i++)
        read_attached(layout, fd, planes->planes[i], DRM_MODE_OBJECT_PLANE);
    drmModeFreePlaneResources(planes);
}

void layout_finish(struct layout *layout)
{
    free(layout->objects);
    free(layout->signals);
    *layout = (struct layout){0};
}

struct signal_settings layout_signal(const struct layout *layout, int fd, uint32_t connector)
{
    for (int i = 0; i < layout->signal_count; i++)
        if (layout->signals[i].connector == connector)
            return layout->signals[i];
    return signal_read(fd, connector);
}

static void add_off(drmModeAtomicReq *request, int fd, const struct layout_object *object)
{
    if (object->type == DRM_MODE_OBJECT_CRTC) {
        property_add(request, fd, object->id, "ACTIVE", 0);
        property_add(request, fd, object->id, "MODE_ID", 0);
        return;
    }
    property_add(request, fd, object->id, "CRTC_ID", 0);
    if (object->type == DRM_MODE_OBJECT_PLANE)
        property_add(request, fd, object->id, "FB_ID", 0);
}

int layout_add_switch_off(drmModeAtomicReq *request, int fd,
                          bool (*is_kept)(const void *context, uint32_t id), const void *context)
{
    struct layout present;
    layout_read(&present, fd);
    int count = 0;
    for (int i = 0; i < present.count; i++) {
        if (!is_kept(context, present.objects[i].id)) {
            add_off(request, fd, &present.objects[i]);
            count++;
        }
    }
    layout_finish(&present);
    return count;
}

static bool is_in_layout(const void *context, uint32_t id)
{
    const struct layout *layout = context;
    for (int i = 0; i < layout->count; i++)
        if (layout->objects[i].id == id)
            return true;
    return false;
}

/* Returns the blob that holds a CRTC's mode, or 0. */
static uint32_t add_on(drmModeAtomicReq *request, int fd, const struct layout_object *object)
{
    uint32_t blob = 0;
    if (object->type == DRM_MODE_OBJECT_CONNECTOR) {
        property_add(request, fd, object->id, "CRTC_ID", object->crtc);
    } else if (object->type == DRM_MODE_OBJECT_CRTC) {
        drmModeCreatePropertyBlob(fd, &object->mode, sizeof object->mode, &blob);
        property_add(request, fd, object->id, "MODE_ID", blob);
        property_add(request, fd, object->id, "ACTIVE", 1);
    } else {
        for (int i = 0; i < LAYOUT_PROPERTIES; i++)
            property_add(request, fd, object->id, plane_properties[i], object->values[i]);
    }
    return blob;
}

bool layout_restore(const struct layout *layout, int fd)
{
    drmModeAtomicReq *request = drmModeAtomicAlloc();
    AUTO_FREE uint32_t *blobs = xcalloc(layout->count, sizeof *blobs);
    layout_add_switch_off(request, fd, is_in_layout, layout);
    for (int i = 0; i < layout->count; i++)
        blobs[i] = add_on(request, fd, &layout->objects[i]);
    for (int i = 0; i < layout->signal_count; i++)
        signal_add(&layout->signals[i], request, fd);
    bool ok = drmModeAtomicCommit(fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL) == 0;
    for (int i = 0; i < layout->count; i++)
        if (blobs[i])
            drmModeDestroyPropertyBlob(fd, blobs[i]);
    drmModeAtomicFree(request);
    return ok;
}
