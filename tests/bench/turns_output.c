#include "turns_output.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <vc4_drm.h>
#include <xf86drm.h>

#include "base/clock.h"
#include "kms/plane.h"

static const char RENDER_NODE[] = "/dev/dri/renderD128";
static const struct size SIZE = {1920, 1080};

/* V3D has other requests with the same numbers. */
static bool is_vc4_job(unsigned long request)
{
    const char *driver = getenv("MESA_LOADER_DRIVER_OVERRIDE");
    return (request == DRM_IOCTL_VC4_SUBMIT_CL || request == DRM_IOCTL_VC4_WAIT_BO) && driver &&
           strcmp(driver, "vc4") == 0;
}

/* Adds to Mesa's stand-in for the kernel what a display needs: buffers that can be shared,
 * framebuffers, fences, which have always passed, and VC4's jobs. */
int ioctl(int fd, unsigned long request, ...)
{
    static int (*next)(int fd, unsigned long request, ...);
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (!next)
        next = dlsym(RTLD_NEXT, "ioctl");
    struct drm_get_cap *capability = argument;
    if (request == DRM_IOCTL_GET_CAP && capability->capability == DRM_CAP_PRIME)
        capability->value = DRM_PRIME_CAP_IMPORT | DRM_PRIME_CAP_EXPORT;
    else if (request == DRM_IOCTL_GET_CAP && capability->capability == DRM_CAP_ADDFB2_MODIFIERS)
        capability->value = true;
    else if (request == DRM_IOCTL_MODE_ADDFB2)
        ((struct drm_mode_fb_cmd2 *)argument)->fb_id = 1;
    else if (request == DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD)
        ((struct drm_syncobj_handle *)argument)->fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
    else if (request != DRM_IOCTL_MODE_RMFB && !is_vc4_job(request))
        return next(fd, request, argument);
    return 0;
}

static void update_drawable(struct gbm_output *gbm)
{
    gbm->egl.surface = swapchain_drawable(&gbm->chains[gbm->in_use]);
}

static void use_surface(struct output *output, enum surface surface)
{
    struct gbm_output *gbm = (struct gbm_output *)output;
    gbm->in_use = surface;
    update_drawable(gbm);
    egl_use(&gbm->egl);
}

static bool can_show(struct output *output, struct plane_sizes sizes)
{
    return true;
}

static bool submit(struct output *output, struct error *error)
{
    struct gbm_output *gbm = (struct gbm_output *)output;
    bool ok = swapchain_swap(&gbm->chains[gbm->in_use], error);
    update_drawable(gbm);
    gbm->submitted_at = clock_monotonic();
    return ok;
}

static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct gbm_output *gbm = (struct gbm_output *)output;
    gbm->flip_at = next_refresh(clock_monotonic());
    timer_set(&gbm->flip, gbm->flip_at);
    return PROGRESS_DONE;
}

static void on_flip(void *context)
{
    struct gbm_output *gbm = context;
    for (int i = 0; i < SURFACE_COUNT; i++)
        swapchain_advance(&gbm->chains[i]);
    update_drawable(gbm);
    gbm->output.listener.shown(gbm->output.listener.context, gbm->flip_at);
}

static bool init_chain(struct gbm_output *gbm, enum surface surface, struct size size,
                       struct error *error)
{
    uint32_t format = surface == SURFACE_PRIMARY ? PRIMARY_FORMAT : ALPHA_FORMAT;
    return swapchain_init(&gbm->chains[surface], &gbm->egl, gbm->device,
                          (struct swapchain_config){size, format, false}, error);
}

static bool reserve(struct output *output, enum surface surface, struct size size)
{
    struct gbm_output *gbm = (struct gbm_output *)output;
    if (!size_equal(size, gbm->chains[surface].config.size)) {
        swapchain_finish(&gbm->chains[surface]);
        if (size.width && !init_chain(gbm, surface, size, &(struct error){0}))
            abort();
    }
    use_surface(output, SURFACE_PRIMARY);
    return true;
}

static void destroy(struct output *output)
{
    struct gbm_output *gbm = (struct gbm_output *)output;
    timer_finish(&gbm->flip);
    for (int i = 0; i < SURFACE_COUNT; i++)
        swapchain_finish(&gbm->chains[i]);
    egl_close(&gbm->egl);
    egl_destroy_gbm_device(gbm->device);
    close(gbm->fd);
}

bool gbm_output_open(struct gbm_output *gbm, struct error *error)
{
    static const struct output_ops ops = {.can_show = can_show,
                                          .submit = submit,
                                          .present = present,
                                          .destroy = destroy,
                                          .reserve = reserve,
                                          .use_surface = use_surface};
    *gbm = (struct gbm_output){.output = {.ops = &ops,
                                          .egl = &gbm->egl,
                                          .size = SIZE,
                                          .geometry = geometry_plain(SIZE),
                                          .refresh = REFRESH},
                               .fd = open(RENDER_NODE, O_RDWR | O_CLOEXEC)};
    gbm->device = egl_create_gbm_device(gbm->fd);
    timer_init(&gbm->flip, NULL, PRIORITY_FRAME, on_flip, gbm);
    return egl_open_gbm(&gbm->egl, gbm->device, error) &&
           init_chain(gbm, SURFACE_PRIMARY, SIZE, error);
}
