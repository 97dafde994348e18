#include "display/kms_output.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/timer.h"
#include "display/route.h"
#include "display/swapchain.h"

enum { MODES_TRIED = 8 };

struct kms_output {
    struct output output;
    char name[sizeof((struct connector *)NULL)->name];
    struct route route;
    struct egl egl;
    struct swapchain chains[SURFACE_COUNT];
    enum surface in_use;
    struct swapchain retired; /* an overlay that was given up while it was on the screen */
    struct timer tell;
    double flipped_at;
};

static bool has_overlay(const struct kms_output *kms)
{
    return kms->chains[SURFACE_OVERLAY].surface;
}

/* Keeps what egl_use will bind in step with the buffers. */
static void update_drawable(struct kms_output *kms)
{
    kms->egl.surface = swapchain_drawable(&kms->chains[kms->in_use]);
}

static void use_surface(struct output *output, enum surface surface)
{
    struct kms_output *kms = (struct kms_output *)output;
    kms->in_use = surface;
    update_drawable(kms);
    egl_use(&kms->egl);
}

/* Commits each surface's newest picture. Returns 0 or an errno. */
static int commit(struct kms_output *kms, struct plane_sizes sizes, const drmModeModeInfo *mode,
                  uint32_t flags)
{
    struct route_frame frame = {
        .primary = {swapchain_framebuffer(&kms->chains[SURFACE_PRIMARY]), sizes.primary},
        .screen = kms->output.size};
    if (sizes.overlay.width && !has_overlay(kms))
        return ENODEV;
    if (sizes.overlay.width)
        frame.overlay =
            (struct scanout){swapchain_framebuffer(&kms->chains[SURFACE_OVERLAY]), sizes.overlay};
    return route_commit(&kms->route, &frame, mode, flags);
}

static bool can_show(struct output *output, struct plane_sizes sizes)
{
    return commit((struct kms_output *)output, sizes, NULL, DRM_MODE_ATOMIC_TEST_ONLY) == 0;
}

static bool submit(struct output *output, struct error *error)
{
    struct kms_output *kms = (struct kms_output *)output;
    bool ok = swapchain_swap(&kms->chains[kms->in_use], error);
    update_drawable(kms);
    return ok;
}

/* No fence is passed: the kernel waits on the one that the buffer carries, which on a Pi 4 or 5 the
 * GPU's driver has attached to the dma-buf that it shares with the display's. */
static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct kms_output *kms = (struct kms_output *)output;
    int result = commit(kms, sizes, NULL, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
    if (result == 0)
        return PROGRESS_DONE;
    error_set(error, "%s refused a frame: %s", kms->name, strerror(result));
    if (result == EBUSY)
        return PROGRESS_MORE;
    for (int i = 0; i < SURFACE_COUNT; i++)
        swapchain_forget(&kms->chains[i]);
    use_surface(output, kms->in_use);
    return PROGRESS_FAILED;
}

/* Removing a framebuffer that is on the screen would switch its plane off there and then. If one
 * overlay is waiting already, then no frame has come since, and it is that one that is shown. */
static void drop_overlay(struct kms_output *kms)
{
    struct swapchain *overlay = &kms->chains[SURFACE_OVERLAY];
    if (kms->route.overlay_is_on && !kms->retired.surface) {
        kms->retired = *overlay;
        *overlay = (struct swapchain){0};
    } else {
        swapchain_finish(overlay);
    }
}

static bool init_chain(struct kms_output *kms, enum surface surface, struct size size, bool linear,
                       struct error *error)
{
    struct swapchain_config config = {
        size, surface == SURFACE_PRIMARY ? PRIMARY_FORMAT : OVERLAY_FORMAT, linear};
    swapchain_finish(&kms->chains[surface]);
    return swapchain_init(&kms->chains[surface], &kms->egl, card_gbm(kms->route.card), config,
                          error);
}

/* A layout that a plane cannot read is EINVAL. A lack of bandwidth or of line memory is ENOSPC,
 * which linear buffers would not mend. */
static bool refuses_overlay_tiles(struct kms_output *kms)
{
    const struct swapchain *overlay = &kms->chains[SURFACE_OVERLAY];
    struct plane_sizes sizes = {kms->output.size, overlay->config.size};
    return swapchain_is_tiled(overlay) &&
           commit(kms, sizes, NULL, DRM_MODE_ATOMIC_TEST_ONLY) == EINVAL;
}

static void create_overlay(struct kms_output *kms, struct size size)
{
    struct error unused; /* the caller draws without an overlay, whatever the reason */
    bool linear = kms->chains[SURFACE_PRIMARY].config.linear;
    bool ok = init_chain(kms, SURFACE_OVERLAY, size, linear, &unused);
    if (!linear && (!ok || refuses_overlay_tiles(kms)))
        init_chain(kms, SURFACE_OVERLAY, size, true, &unused);
}

static bool reserve_overlay(struct output *output, struct size size)
{
    struct kms_output *kms = (struct kms_output *)output;
    if (!size_equal(size, kms->chains[SURFACE_OVERLAY].config.size)) {
        drop_overlay(kms);
        if (size.width && route_claim_overlay(&kms->route))
            create_overlay(kms, size);
    }
    use_surface(output, SURFACE_PRIMARY);
    return !size.width || has_overlay(kms);
}

/* The listener is told from a timer, because it may destroy us while libdrm has more events. */
static void on_flipped(void *context, double when)
{
    struct kms_output *kms = context;
    kms->flipped_at = when;
    timer_set(&kms->tell, 0);
}

static void on_tell(void *context)
{
    struct kms_output *kms = context;
    for (int i = 0; i < SURFACE_COUNT; i++)
        swapchain_advance(&kms->chains[i]);
    swapchain_finish(&kms->retired);
    update_drawable(kms);
    kms->output.listener.shown(kms->output.listener.context, kms->flipped_at);
}

static void destroy(struct output *output)
{
    struct kms_output *kms = (struct kms_output *)output;
    timer_finish(&kms->tell);
    route_finish(&kms->route);
    swapchain_finish(&kms->retired);
    for (int i = 0; i < SURFACE_COUNT; i++)
        swapchain_finish(&kms->chains[i]);
    egl_close(&kms->egl);
    free(kms);
}

/* Lights the screen, black, in this mode. */
static bool try_mode(struct kms_output *kms, const drmModeModeInfo *mode, bool linear,
                     struct error *error)
{
    kms->output.size = (struct size){mode->hdisplay, mode->vdisplay};
    kms->output.refresh = mode_refresh(mode);
    if (!init_chain(kms, SURFACE_PRIMARY, kms->output.size, linear, error))
        return false;

    struct plane_sizes sizes = {.primary = kms->output.size};
    int result = commit(kms, sizes, mode, DRM_MODE_ATOMIC_TEST_ONLY);
    if (result == 0)
        result = commit(kms, sizes, mode, 0);
    if (result != 0)
        return fail(error, "%s refused the mode %dx%d: %s; set another as [display] mode",
                    kms->name, mode->hdisplay, mode->vdisplay, strerror(result));
    return true;
}

static void note_other_mode(struct kms_output *kms, const drmModeConnector *connector, bool refused)
{
    struct output *output = &kms->output;
    error_set(&output->notice,
              "%s %s, so it runs at %dx%d; set [display] mode to one of: ", kms->name,
              refused ? "refused the mode" : "does not have the configured mode",
              output->size.width, output->size.height);
    modes_describe(connector->modes, connector->count_modes, &output->notice);
}

static bool setup_mode(struct kms_output *kms, const drmModeConnector *connector,
                       const struct mode_request *request, struct error *error)
{
    AUTO_FREE int *order = xcalloc(connector->count_modes, sizeof *order);
    modes_rank(connector->modes, connector->count_modes, request, order);
    struct error later; /* the first failure is the one to explain */
    for (int i = 0; i < MIN(connector->count_modes, MODES_TRIED); i++) {
        const drmModeModeInfo *mode = &connector->modes[order[i]];
        if (!try_mode(kms, mode, false, i ? &later : error) && !try_mode(kms, mode, true, &later))
            continue;
        if (request->size.width ? !mode_matches(mode, request) : i > 0)
            note_other_mode(kms, connector, i > 0);
        return true;
    }
    return false;
}

static bool setup(struct kms_output *kms, struct card *card, const struct connector *connector,
                  const struct mode_request *mode, struct error *error)
{
    if (!route_init(&kms->route, card, connector, error))
        return false;
    kms->route.flipped = on_flipped;
    kms->route.context = kms;
    kms->output.rotation = kms->route.rotation;
    return egl_open_gbm(&kms->egl, card_gbm(card), error) &&
           setup_mode(kms, connector->drm, mode, error);
}

struct output *kms_output_open(sd_event *loop, struct card *card, const struct connector *connector,
                               const struct mode_request *mode, struct error *error)
{
    static const struct output_ops ops = {.can_show = can_show,
                                          .submit = submit,
                                          .present = present,
                                          .destroy = destroy,
                                          .reserve_overlay = reserve_overlay,
                                          .use_surface = use_surface};
    struct kms_output *kms = xcalloc(1, sizeof *kms);
    kms->output = (struct output){.ops = &ops, .egl = &kms->egl};
    memcpy(kms->name, connector->name, sizeof kms->name);
    timer_init(&kms->tell, loop, PRIORITY_FRAME, on_tell, kms);
    if (setup(kms, card, connector, mode, error))
        return &kms->output;
    destroy(&kms->output);
    return NULL;
}
