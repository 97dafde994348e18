#include "kms/swapchain.h"

#include <GLES2/gl2.h>
#include <errno.h>
#include <string.h>
#include <xf86drm.h>

#include "base/memory.h"
#include "kms/plane.h"

enum { BUFFER_PLANES = 4 };

struct framebuffer {
    int fd;
    uint32_t id;
};

/* Mesa allocates a buffer only when it is first needed, and on a Pi 0 to 3 from the memory that
 * textures use too. So both are claimed now, before a scene can take it. A surface with alpha is
 * made while the context has other work, whose state a clear would depend on; a swap alone is
 * enough. */
static bool claim_buffers(struct swapchain *chain, struct error *error)
{
    for (int i = 0; i < 2; i++) {
        if (chain->config.format != ALPHA_FORMAT)
            glClear(GL_COLOR_BUFFER_BIT);
        if (!swapchain_swap(chain, error))
            return false;
        swapchain_advance(chain);
    }
    return true;
}

static bool create_surface(struct swapchain *chain, struct error *error)
{
    const struct swapchain_config *config = &chain->config;
    /* With no list of modifiers, VC4 makes T-tiled buffers, which its display reads, and V3D makes
     * linear ones in the display's memory. */
    uint32_t usage =
        GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING | (config->linear ? GBM_BO_USE_LINEAR : 0);
    chain->surface = gbm_surface_create(chain->device, config->size.width, config->size.height,
                                        config->format, usage);
    if (!chain->surface)
        return fail(error, "cannot make %dx%d buffers: %s", config->size.width, config->size.height,
                    strerror(errno));
    chain->window = egl_create_window(chain->egl, chain->surface, config->format, error);
    return chain->window;
}

bool swapchain_init(struct swapchain *chain, struct egl *egl, struct gbm_device *device,
                    struct swapchain_config config, struct error *error)
{
    *chain = (struct swapchain){.config = config, .egl = egl, .device = device};
    if (create_surface(chain, error) && claim_buffers(chain, error))
        return true;
    swapchain_finish(chain);
    return false;
}

static void release(struct swapchain *chain, struct gbm_bo **slot)
{
    if (*slot)
        gbm_surface_release_buffer(chain->surface, *slot);
    *slot = NULL;
}

void swapchain_finish(struct swapchain *chain)
{
    release(chain, &chain->current);
    release(chain, &chain->next);
    if (chain->window)
        egl_destroy_window(chain->egl, chain->window);
    if (chain->surface)
        gbm_surface_destroy(chain->surface);
    *chain = (struct swapchain){0};
}

EGLSurface swapchain_drawable(const struct swapchain *chain)
{
    return chain->next ? EGL_NO_SURFACE : chain->window;
}

uint32_t swapchain_framebuffer(const struct swapchain *chain)
{
    const struct framebuffer *framebuffer =
        gbm_bo_get_user_data(chain->next ? chain->next : chain->current);
    return framebuffer->id;
}

bool swapchain_is_tiled(const struct swapchain *chain)
{
    uint64_t modifier = gbm_bo_get_modifier(chain->current);
    return modifier != DRM_FORMAT_MOD_LINEAR && modifier != DRM_FORMAT_MOD_INVALID;
}

static void on_buffer_destroyed(struct gbm_bo *buffer, void *data)
{
    struct framebuffer *framebuffer = data;
    drmModeRmFB(framebuffer->fd, framebuffer->id);
    free(framebuffer);
}

/* VC4 tiles its buffers, and the kernel must be told so. A driver that has no modifiers knows the
 * layout by other means, and refuses to be told. */
static uint32_t add_framebuffer(int fd, struct gbm_bo *buffer, uint32_t format)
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
    drmModeAddFB2WithModifiers(fd, gbm_bo_get_width(buffer), gbm_bo_get_height(buffer), format,
                               handles, strides, offsets, modifiers, &id,
                               explicit ? DRM_MODE_FB_MODIFIERS : 0);
    return id;
}

bool swapchain_swap(struct swapchain *chain, struct error *error)
{
    struct gbm_bo *buffer = eglSwapBuffers(chain->egl->display, chain->window)
                                ? gbm_surface_lock_front_buffer(chain->surface)
                                : NULL;
    if (!buffer)
        return fail(error,
                    "the GPU gave no finished frame (EGL error 0x%x); it may be out of memory",
                    eglGetError());

    if (!gbm_bo_get_user_data(buffer)) {
        int fd = gbm_device_get_fd(chain->device);
        uint32_t id = add_framebuffer(fd, buffer, chain->config.format);
        if (!id) {
            error_set(error, "the display refuses the GPU's buffer: %s", strerror(errno));
            release(chain, &buffer);
            return false;
        }
        struct framebuffer *framebuffer = xcalloc(1, sizeof *framebuffer);
        *framebuffer = (struct framebuffer){fd, id};
        gbm_bo_set_user_data(buffer, framebuffer, on_buffer_destroyed);
    }
    chain->next = buffer;
    return true;
}

void swapchain_advance(struct swapchain *chain)
{
    if (!chain->next)
        return;
    release(chain, &chain->current);
    chain->current = chain->next;
    chain->next = NULL;
}

void swapchain_forget(struct swapchain *chain)
{
    release(chain, &chain->next);
}
