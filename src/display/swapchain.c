#include "display/swapchain.h"

#include <errno.h>
#include <string.h>
#include <xf86drm.h>

#include "base/memory.h"
#include "display/route.h"

enum { BUFFER_PLANES = 4 };

struct framebuffer {
    int fd;
    uint32_t id;
};

bool swapchain_init(struct swapchain *chain, struct gbm_device *device, struct size size,
                    bool linear, struct error *error)
{
    *chain = (struct swapchain){.device = device};
    if (!chain->device)
        return fail(error, "Mesa has no driver for this card; install libgl1-mesa-dri");
    /* With no list of modifiers, VC4 makes T-tiled buffers, which its display reads, and V3D makes
     * linear ones in the display's memory. */
    uint32_t usage = GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING | (linear ? GBM_BO_USE_LINEAR : 0);
    chain->surface =
        gbm_surface_create(chain->device, size.width, size.height, SCANOUT_FORMAT, usage);
    if (!chain->surface)
        return fail(error, "cannot make %dx%d buffers: %s", size.width, size.height,
                    strerror(errno));
    return egl_open_gbm(&chain->egl, chain->device, chain->surface, SCANOUT_FORMAT, error);
}

static void release(struct swapchain *chain, struct gbm_bo **slot)
{
    if (*slot)
        gbm_surface_release_buffer(chain->surface, *slot);
    *slot = NULL;
}

void swapchain_finish(struct swapchain *chain)
{
    release(chain, &chain->on_screen);
    release(chain, &chain->next);
    egl_close(&chain->egl);
    if (chain->surface)
        gbm_surface_destroy(chain->surface);
    *chain = (struct swapchain){0};
}

static void on_buffer_destroyed(struct gbm_bo *buffer, void *data)
{
    struct framebuffer *framebuffer = data;
    drmModeRmFB(framebuffer->fd, framebuffer->id);
    free(framebuffer);
}

/* VC4 tiles its buffers, and the kernel must be told so. A driver that has no modifiers knows the
 * layout by other means, and refuses to be told. */
static uint32_t add_framebuffer(int fd, struct gbm_bo *buffer)
{
    uint64_t supported = 0;
    drmGetCap(fd, DRM_CAP_ADDFB2_MODIFIERS, &supported);
    uint64_t modifier = gbm_bo_get_modifier(buffer);
    bool explicit = supported && modifier != DRM_FORMAT_MOD_INVALID;

    uint32_t handles[BUFFER_PLANES] = {0};
    uint32_t strides[BUFFER_PLANES] = {0};
    uint32_t offsets[BUFFER_PLANES] = {0};
    uint64_t modifiers[BUFFER_PLANES] = {0};
    for (int i = 0; i < MIN(gbm_bo_get_plane_count(buffer), BUFFER_PLANES); i++) {
        handles[i] = gbm_bo_get_handle_for_plane(buffer, i).u32;
        strides[i] = gbm_bo_get_stride_for_plane(buffer, i);
        offsets[i] = gbm_bo_get_offset(buffer, i);
        modifiers[i] = explicit ? modifier : 0;
    }
    uint32_t id = 0;
    drmModeAddFB2WithModifiers(fd, gbm_bo_get_width(buffer), gbm_bo_get_height(buffer),
                               SCANOUT_FORMAT, handles, strides, offsets, modifiers, &id,
                               explicit ? DRM_MODE_FB_MODIFIERS : 0);
    return id;
}

uint32_t swapchain_swap(struct swapchain *chain, struct error *error)
{
    if (eglSwapBuffers(chain->egl.display, chain->egl.surface))
        chain->next = gbm_surface_lock_front_buffer(chain->surface);
    if (!chain->next) {
        error_set(error, "the GPU gave no finished frame (EGL error 0x%x); it may be out of memory",
                  eglGetError());
        return 0;
    }

    struct framebuffer *framebuffer = gbm_bo_get_user_data(chain->next);
    if (!framebuffer) {
        int fd = gbm_device_get_fd(chain->device);
        uint32_t id = add_framebuffer(fd, chain->next);
        if (!id) {
            error_set(error, "the display refuses the GPU's buffer: %s", strerror(errno));
            return 0;
        }
        framebuffer = xcalloc(1, sizeof *framebuffer);
        *framebuffer = (struct framebuffer){fd, id};
        gbm_bo_set_user_data(chain->next, framebuffer, on_buffer_destroyed);
    }
    return framebuffer->id;
}

void swapchain_flipped(struct swapchain *chain)
{
    release(chain, &chain->on_screen);
    chain->on_screen = chain->next;
    chain->next = NULL;
}
