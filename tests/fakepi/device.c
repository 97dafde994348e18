#include "device.h"

#include <fcntl.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "journal.h"

static struct device *devices;

static void give(struct object *object, enum prop prop, uint64_t value)
{
    object->props |= 1U << prop;
    object->values[prop] = value;
}

/* A plane that has none of these properties behaves as it would with their first values. */
static void create_plane(const struct model *model, int index, struct object *plane)
{
    int type = model->planes[index].type;
    give(plane, PROP_TYPE, type);
    give(plane, PROP_CRTC_ID, 0);
    for (int prop = PROP_FB_ID; prop < PROP_END; prop++)
        give(plane, prop, 0);
    plane->values[PROP_ALPHA] = OPAQUE;
    if (!model->hvs.generation)
        return;

    bool changed = model->planes_left_changed;
    give(plane, PROP_ROTATION, changed ? DRM_MODE_ROTATE_180 : DRM_MODE_ROTATE_0);
    give(plane, PROP_ALPHA, changed ? OPAQUE / 2 : OPAQUE);
    give(plane, PROP_BLEND, changed);
    give(plane, PROP_FILTER, changed);
    if (type == DRM_PLANE_TYPE_PRIMARY)
        give(plane, PROP_FIXED_ZPOS, 0);
    else
        give(plane, PROP_ZPOS, changed ? TOP_ZPOS : MIN(index - model->crtc_count + 1, TOP_ZPOS));
}

static void create_objects(const struct model *model, struct state *state)
{
    for (int i = 0; i < model->crtc_count; i++) {
        give(&state->crtcs[i], PROP_ACTIVE, 0);
        give(&state->crtcs[i], PROP_MODE_ID, 0);
    }
    for (int i = 0; i < model->connector_count; i++) {
        give(&state->connectors[i], PROP_CRTC_ID, 0);
        give(&state->connectors[i], PROP_EDID, model->connectors[i].edid ? FIRST_EDID + i : 0);
        give(&state->connectors[i], PROP_LINK_STATUS, DRM_MODE_LINK_STATUS_GOOD);
        if (model->connectors[i].orientation >= 0)
            give(&state->connectors[i], PROP_ORIENTATION, model->connectors[i].orientation);
        if (model->connectors[i].has_range)
            give(&state->connectors[i], PROP_RANGE, 0);
        for (int j = 0; model->connectors[i].has_margins && j < MARGINS; j++)
            give(&state->connectors[i], PROP_LEFT_MARGIN + j, model->connectors[i].margins[j]);
    }
    for (int i = 0; i < model->plane_count; i++)
        create_plane(model, i, &state->planes[i]);
}

static void show_console(struct device *device)
{
    const struct model *model = &device->model;
    struct state *state = &device->committed;
    int crtc = model->console.crtc;
    drmModeModeInfo mode = model->connectors[model->console.connector].modes[0];
    device->framebuffers[0].size = (struct size){mode.hdisplay, mode.vdisplay};
    state->connectors[model->console.connector].values[PROP_CRTC_ID] = FIRST_CRTC + crtc;
    state->crtcs[crtc].values[PROP_ACTIVE] = 1;
    state->crtcs[crtc].mode = mode;
    state->crtcs[crtc].channel = model->channels[crtc] & -model->channels[crtc];

    for (int i = 0; i < model->plane_count; i++) {
        if (model->planes[i].type != DRM_PLANE_TYPE_PRIMARY || model->planes[i].crtcs != 1 << crtc)
            continue;
        uint64_t *plane = state->planes[i].values;
        plane[PROP_CRTC_ID] = FIRST_CRTC + crtc;
        plane[PROP_FB_ID] = CONSOLE_FRAMEBUFFER;
        plane[PROP_CRTC_W] = mode.hdisplay;
        plane[PROP_CRTC_H] = mode.vdisplay;
        plane[PROP_SRC_W] = plane[PROP_CRTC_W] << 16;
        plane[PROP_SRC_H] = plane[PROP_CRTC_H] << 16;
        if (model->console.rotation)
            plane[PROP_ROTATION] = DRM_MODE_ROTATE_180;
    }
}

struct device *device_open(int fd)
{
    struct device *device = xcalloc(1, sizeof *device);
    model_read(&device->model, fd);
    create_objects(&device->model, &device->committed);
    if (device->model.console.connector >= 0)
        show_console(device);
    device->shown = device->committed;

    int timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK);
    device->fd = dup3(timer, fd, O_CLOEXEC);
    close(timer);
    device->next = devices;
    devices = device;
    journal_add(device->model.name, "open", ",\"master\":%d", !device->model.held);
    return device;
}

void device_probe(struct device *device)
{
    const struct model before = device->model;
    model_read_screens(&device->model);
    for (int i = 0; i < before.connector_count; i++) {
        const struct connector_model *now = &device->model.connectors[i];
        uint64_t *values = device->committed.connectors[i].values;
        values[PROP_EDID] = now->edid ? FIRST_EDID + i : 0;
        if (now->bad_link && !before.connectors[i].bad_link)
            values[PROP_LINK_STATUS] = DRM_MODE_LINK_STATUS_BAD;
    }
}

struct device *device_find(int fd)
{
    struct device *device = devices;
    while (device && device->fd != fd)
        device = device->next;
    return device;
}

void device_close(struct device *device)
{
    int blobs = 0;
    for (int i = 0; i < MAX_BLOBS; i++)
        blobs += device->blobs[i].clock != 0;
    timerfd_settime(device->fd, 0, &(struct itimerspec){0}, NULL); /* for simulated time to see */
    journal_add(device->model.name, "close", ",\"blobs\":%d", blobs);
    struct device **link = &devices;
    while (*link != device)
        link = &(*link)->next;
    *link = device->next;
    free(device);
}

struct object *device_object(const struct device *device, struct state *state, uint64_t id)
{
    if (id_is_among(id, FIRST_CRTC, device->model.crtc_count))
        return &state->crtcs[id - FIRST_CRTC];
    if (id_is_among(id, FIRST_CONNECTOR, device->model.connector_count))
        return &state->connectors[id - FIRST_CONNECTOR];
    if (id_is_among(id, FIRST_PLANE, device->model.plane_count))
        return &state->planes[id - FIRST_PLANE];
    return NULL;
}

struct framebuffer *device_framebuffer(struct device *device, uint64_t id)
{
    if (!id_is_among(id, FIRST_FRAMEBUFFER, MAX_BUFFERS))
        return NULL;
    struct framebuffer *framebuffer = &device->framebuffers[id - FIRST_FRAMEBUFFER];
    return framebuffer->size.width ? framebuffer : NULL;
}

drmModeModeInfo *device_blob(struct device *device, uint64_t id)
{
    bool exists = id_is_among(id, FIRST_BLOB, MAX_BLOBS) && device->blobs[id - FIRST_BLOB].clock;
    return exists ? &device->blobs[id - FIRST_BLOB] : NULL;
}

static int next_on(const struct object *objects, int from, int count, int crtc)
{
    for (int i = from; i < count; i++)
        if (objects[i].values[PROP_CRTC_ID] == (uint64_t)FIRST_CRTC + crtc)
            return i;
    return -1;
}

int state_plane_on(const struct state *state, int crtc)
{
    return next_on(state->planes, 0, MAX_PLANES, crtc);
}

int state_overlay_on(const struct state *state, int crtc)
{
    return next_on(state->planes, state_plane_on(state, crtc) + 1, MAX_PLANES, crtc);
}

int state_connector_on(const struct state *state, int crtc)
{
    return next_on(state->connectors, 0, MAX_CONNECTORS, crtc);
}

struct rect state_plane_target(const struct state *state, int plane)
{
    const uint64_t *values = state->planes[plane].values;
    int crtc = (int)values[PROP_CRTC_ID] - FIRST_CRTC;
    const drmModeModeInfo *mode = &state->crtcs[crtc].mode;
    const uint64_t *connector = state->connectors[MAX(0, state_connector_on(state, crtc))].values;
    int left = (int)connector[PROP_LEFT_MARGIN];
    int top = (int)connector[PROP_TOP_MARGIN];
    double across = 1 - (double)(left + connector[PROP_RIGHT_MARGIN]) / mode->hdisplay;
    double down = 1 - (double)(top + connector[PROP_BOTTOM_MARGIN]) / mode->vdisplay;
    return (struct rect){left + (int)lround(across * (double)values[PROP_CRTC_X]),
                         top + (int)lround(down * (double)values[PROP_CRTC_Y]),
                         {(int)lround(across * (double)values[PROP_CRTC_W]),
                          (int)lround(down * (double)values[PROP_CRTC_H])}};
}

bool devices_are_drawing(void)
{
    for (const struct device *device = devices; device; device = device->next)
        if (device->gpu_free_at > clock_monotonic())
            return true;
    return false;
}
