#include "surface.h"

#include <EGL/egl.h>
#include <drm_fourcc.h>
#include <errno.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "gpu.h"
#include "journal.h"
#include "scanout.h"
#include "system/paths.h"

struct gbm_device {
    struct device *card;
};

/* It is here, and not in eglInitialize, that Mesa reads its options and looks for a GPU. */
struct gbm_device *gbm_create_device(int fd)
{
    struct gbm_device *gbm = xcalloc(1, sizeof *gbm);
    gbm->card = device_find(fd);
    eglInitialize(eglGetPlatformDisplay(0, gbm, NULL), NULL, NULL);
    AUTO_FREE char *node = path_system("/dev/dri/renderD128");
    journal_add(gbm->card->model.name, "gbm", ",\"has_gpu\":%d", access(node, R_OK | W_OK) == 0);
    gpu_set_memory(gbm->card->model.memory);
    return gbm;
}

int gbm_device_get_fd(struct gbm_device *gbm)
{
    return gbm->card->fd;
}

void gbm_device_destroy(struct gbm_device *gbm)
{
    free(gbm);
}

struct gbm_surface *gbm_surface_create(struct gbm_device *gbm, uint32_t width, uint32_t height,
                                       uint32_t format, uint32_t flags)
{
    struct gbm_surface *surface = xcalloc(1, sizeof *surface);
    *surface = (struct gbm_surface){
        .device = gbm->card, .size = {(int)width, (int)height}, .format = format, .usage = flags};
    return surface;
}

static void destroy_buffer(struct device *device, struct gbm_bo *buffer)
{
    if (buffer->destroy_user_data)
        buffer->destroy_user_data(buffer, buffer->user_data);
    for (int i = 0; i < MAX_BUFFERS; i++)
        if (device->framebuffers[i].memory == &buffer->memory)
            journal_misuse(device->model.name, 0, "a framebuffer outlives its buffer");
    device->memories[buffer->handle - 1] = NULL;
    gpu_free(buffer->memory.size);
    free(buffer->memory.pixels);
}

void gbm_surface_destroy(struct gbm_surface *surface)
{
    for (int i = 0; i < SURFACE_BUFFERS; i++)
        if (surface->buffers[i].handle)
            destroy_buffer(surface->device, &surface->buffers[i]);
    free(surface);
}

static void allocate(struct gbm_surface *surface, struct gbm_bo *buffer)
{
    struct device *device = surface->device;
    struct size size = surface->size;
    bool tiled = device->model.gpu_tiles && !(surface->usage & GBM_BO_USE_LINEAR);
    int alignment = tiled ? 128 : 64;
    buffer->memory = (struct memory){
        .size = size,
        .format = surface->format,
        .pitch = (4 * size.width + alignment - 1) / alignment * alignment,
        .modifier = tiled ? DRM_FORMAT_MOD_BROADCOM_VC4_T_TILED : DRM_FORMAT_MOD_LINEAR,
        .pixels = device->model.capture ? xcalloc((size_t)size.width * size.height, 4) : NULL,
    };
    while (device->memories[buffer->handle])
        buffer->handle++;
    device->memories[buffer->handle++] = &buffer->memory;
}

static struct gbm_bo *pick_back(struct gbm_surface *surface)
{
    struct device *device = surface->device;
    struct gbm_bo *back = NULL;
    for (int i = SURFACE_BUFFERS - 1; i >= 0; i--) {
        if (surface->buffers[i].locked)
            continue;
        back = &surface->buffers[i];
        if (scanout_uses(device, &back->memory))
            journal_misuse(device->model.name, 0, "drawing while the screen's buffer is released");
    }
    if (!back || back - surface->buffers >= 2)
        journal_misuse(device->model.name, 0, "using a surface while both its buffers are locked");
    if (!back || (!back->handle && !gpu_allocate(surface->size)))
        return NULL;
    if (!back->handle)
        allocate(surface, back);
    return back;
}

bool surface_draw(struct gbm_surface *surface, double pixels)
{
    struct device *device = surface->device;
    device->gpu_free_at =
        fmax(device->gpu_free_at, clock_monotonic()) + pixels * device->model.seconds_per_pixel;
    *(surface->format == GBM_FORMAT_ARGB8888 ? &device->overlay_pixels : &device->primary_pixels) +=
        pixels;
    if (!surface->back)
        surface->back = pick_back(surface);
    return surface->back;
}

struct memory *surface_swap(struct gbm_surface *surface)
{
    if (!surface_draw(surface, 0))
        return NULL;
    surface->front = surface->back;
    surface->back = NULL;
    surface->front->memory.drawn_at = surface->device->gpu_free_at;
    return &surface->front->memory;
}

struct gbm_bo *gbm_surface_lock_front_buffer(struct gbm_surface *surface)
{
    if (!(surface->usage & GBM_BO_USE_SCANOUT))
        journal_misuse(surface->device->model.name, 0, "buffers that the display cannot reach");
    struct gbm_bo *front = surface->front;
    surface->front = NULL;
    if (front)
        front->locked = true;
    else
        errno = journal_misuse(surface->device->model.name, EINVAL, "locking without a swap");
    return front;
}

void gbm_surface_release_buffer(struct gbm_surface *surface, struct gbm_bo *bo)
{
    if (!bo->locked)
        journal_misuse(surface->device->model.name, 0, "releasing a buffer twice");
    bo->locked = false;
}
