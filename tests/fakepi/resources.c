/* The ioctls that make and remove framebuffers and mode blobs. */
#include <drm_fourcc.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "ioctls.h"
#include "journal.h"
#include "scanout.h"

int add_framebuffer(struct device *device, void *argument)
{
    struct drm_mode_fb_cmd2 *in = argument;
    const struct model *model = &device->model;
    const struct memory *memory =
        id_is_among(in->handles[0], 1, MAX_BUFFERS) ? device->memories[in->handles[0] - 1] : NULL;
    struct size size = {(int)in->width, (int)in->height};
    uint64_t modifier = in->flags & DRM_MODE_FB_MODIFIERS ? in->modifier[0] : DRM_FORMAT_MOD_LINEAR;
    if (!memory)
        return journal_misuse(model->name, ENOENT, "a framebuffer of no buffer");
    if (in->handles[1] || in->pitches[1] || in->modifier[1])
        return journal_misuse(model->name, EINVAL, "a second plane in a format that has one");
    if (in->pixel_format != memory->format || !size_equal(size, memory->size) ||
        in->pitches[0] != memory->pitch || in->offsets[0] || modifier != memory->modifier)
        return journal_misuse(model->name, EINVAL, "a framebuffer not laid out as its buffer is");
    if (MAX(size.width, size.height) > model->max_side)
        return EINVAL;

    for (int i = CONSOLE_FRAMEBUFFER - FIRST_FRAMEBUFFER + 1; i < MAX_BUFFERS; i++) {
        if (device->framebuffers[i].size.width)
            continue;
        device->framebuffers[i] = (struct framebuffer){size, memory->format, modifier, memory};
        in->fb_id = FIRST_FRAMEBUFFER + i;
        journal_add(
            model->name, "framebuffer",
            ",\"id\":%u,\"buffer\":%u,\"size\":\"%dx%d\",\"has_alpha\":%d,\"modifier\":%" PRIu64,
            in->fb_id, in->handles[0], size.width, size.height,
            memory->format == DRM_FORMAT_ARGB8888, modifier);
        return 0;
    }
    return journal_misuse(model->name, ENOMEM, "framebuffers leak");
}

static void switch_off_planes(struct state *state, uint32_t framebuffer)
{
    for (int i = 0; i < MAX_PLANES; i++)
        if (state->planes[i].values[PROP_FB_ID] == framebuffer)
            state->planes[i].values[PROP_FB_ID] = state->planes[i].values[PROP_CRTC_ID] = 0;
}

int remove_framebuffer(struct device *device, void *argument)
{
    uint32_t id = *(uint32_t *)argument;
    struct framebuffer *framebuffer = device_framebuffer(device, id);
    if (!framebuffer || id == CONSOLE_FRAMEBUFFER)
        return journal_misuse(device->model.name, ENOENT, "removing a framebuffer not its own");
    if (scanout_uses(device, framebuffer->memory))
        journal_misuse(device->model.name, 0, "removing a framebuffer that is on the screen");
    journal_add(device->model.name, "removal", ",\"id\":%u", id);
    switch_off_planes(&device->committed, id);
    switch_off_planes(&device->shown, id);
    *framebuffer = (struct framebuffer){0};
    return 0;
}

int create_blob(struct device *device, void *argument)
{
    struct drm_mode_create_blob *in = argument;
    if (in->length != sizeof *device->blobs)
        return journal_misuse(device->model.name, EINVAL, "a blob that is not a mode");
    for (int i = 0; i < MAX_BLOBS; i++) {
        if (device->blobs[i].clock)
            continue;
        memcpy(&device->blobs[i], user_pointer(in->data), in->length);
        in->blob_id = FIRST_BLOB + i;
        return 0;
    }
    return journal_misuse(device->model.name, ENOMEM, "blobs leak");
}

int destroy_blob(struct device *device, void *argument)
{
    drmModeModeInfo *blob =
        device_blob(device, ((struct drm_mode_destroy_blob *)argument)->blob_id);
    if (!blob)
        return journal_misuse(device->model.name, ENOENT, "destroying a blob that does not exist");
    blob->clock = 0;
    return 0;
}
