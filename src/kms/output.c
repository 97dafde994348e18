#include "kms/output.h"

#include <errno.h>
#include <string.h>
#include <xf86drm.h>

#include "base/clock.h"
#include "base/memory.h"
#include "display/fence.h"
#include "kms/route.h"
#include "kms/swapchain.h"
#include "system/timer.h"

enum { MODES_TRIED = 8 };

static const double LONGEST_FENCE_WAIT = 1;

struct kms_output {
    struct output output;
    char name[sizeof((struct connector *)NULL)->name];
    struct route route;
    struct egl egl;
    struct swapchain chains[SURFACE_COUNT];
    enum surface in_use;
    struct swapchain retired[SURFACE_COUNT]; /* given up since the last flip */
    struct fence drawn;                      /* after the last submit, if there is no vblank */
    double submitted_at;
    struct timer shown_timer;
    double flipped_at;
};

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
    const struct geometry *geometry = &kms->output.geometry;
    struct rect screen = {0, 0, geometry->panel};
    struct route_frame frame = {{
        [SURFACE_PRIMARY] = {0, sizes.primary, screen},
        [SURFACE_OVERLAY] = {0, sizes.overlay, screen},
        /* The kernel shrinks it again, with the rest, to fit within the margins. */
        [SURFACE_CAPTION] = {0, sizes.caption.size,
                             rect_stretched(sizes.caption, geometry->visible, geometry->panel)},
    }};
    for (int i = 0; i < SURFACE_COUNT; i++) {
        if (!frame.planes[i].source.width)
            continue;
        if (!kms->chains[i].surface)
            return ENODEV;
        frame.planes[i].framebuffer = swapchain_framebuffer(&kms->chains[i]);
    }
    return route_commit(&kms->route, &frame, mode, flags);
}

static bool can_show(struct output *output, struct plane_sizes sizes)
{
    return commit((struct kms_output *)output, sizes, NULL, DRM_MODE_ATOMIC_TEST_ONLY) == 0;
}

static bool submit(struct output *output, struct error *error)
{
    struct kms_output *kms = (struct kms_output *)output;
    if (output->lacks_vblank)
        fence_set(&kms->drawn, &kms->egl);
    kms->submitted_at = clock_monotonic();
    bool ok = swapchain_swap(&kms->chains[kms->in_use], error);
    update_drawable(kms);
    return ok;
}

/* No fence is passed: the kernel waits on the one that the buffer carries, which on a Pi 4 or 5 the
 * GPU's driver has attached to the dma-buf that it shares with the display's. Without a vblank, a
 * slow GPU could then not be told from a slow cable, so the GPU is waited for here. */
static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct kms_output *kms = (struct kms_output *)output;
    if (!fence_has_passed(&kms->drawn) &&
        clock_monotonic() < kms->submitted_at + LONGEST_FENCE_WAIT) {
        error_set(error, "the GPU has not finished a frame for %s", kms->name);
        return PROGRESS_MORE;
    }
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
 * chain is waiting already, then no frame has come since, and this one has never been shown.
 *
 * One that is not on the screen waits too. If the next surface got its address, Mesa 22.3 would
 * keep its buffers in every other context that had drawn on it. */
static void drop_chain(struct kms_output *kms, enum surface surface)
{
    struct swapchain *chain = &kms->chains[surface];
    if (!kms->retired[surface].surface) {
        kms->retired[surface] = *chain;
        *chain = (struct swapchain){0};
    } else {
        swapchain_finish(chain);
    }
}

static bool init_chain(struct kms_output *kms, enum surface surface, struct swapchain_config config,
                       struct error *error)
{
    swapchain_finish(&kms->chains[surface]);
    return swapchain_init(&kms->chains[surface], &kms->egl, card_gbm(kms->route.card), config,
                          error);
}

/* A layout that a plane cannot read is EINVAL. A lack of bandwidth or of line memory is ENOSPC,
 * which linear buffers would not mend. */
static bool refuses_tiles(struct kms_output *kms, enum surface surface)
{
    const struct swapchain *chain = &kms->chains[surface];
    struct plane_sizes sizes = {.primary = kms->output.size};
    *(surface == SURFACE_OVERLAY ? &sizes.overlay : &sizes.caption.size) = chain->config.size;
    return swapchain_is_tiled(chain) &&
           commit(kms, sizes, NULL, DRM_MODE_ATOMIC_TEST_ONLY) == EINVAL;
}

static void create_chain(struct kms_output *kms, enum surface surface, struct size size)
{
    struct error unused; /* the caller draws without the surface, whatever the reason */
    bool linear = kms->chains[SURFACE_PRIMARY].config.linear;
    bool ok =
        init_chain(kms, surface, (struct swapchain_config){size, ALPHA_FORMAT, linear}, &unused);
    if (!linear && (!ok || refuses_tiles(kms, surface)))
        init_chain(kms, surface, (struct swapchain_config){size, ALPHA_FORMAT, true}, &unused);
}

static bool reserve(struct output *output, enum surface surface, struct size size)
{
    struct kms_output *kms = (struct kms_output *)output;
    if (!size_equal(size, kms->chains[surface].config.size)) {
        drop_chain(kms, surface);
        if (size.width && route_claim_plane(&kms->route, surface))
            create_chain(kms, surface, size);
    }
    use_surface(output, SURFACE_PRIMARY);
    return !size.width || kms->chains[surface].surface;
}

/* The listener is called from a timer, because it may destroy us while libdrm has more events. */
static void on_flipped(void *context, double when)
{
    struct kms_output *kms = context;
    kms->flipped_at = when;
    timer_set(&kms->shown_timer, 0);
}

static void on_shown_timer(void *context)
{
    struct kms_output *kms = context;
    for (int i = 0; i < SURFACE_COUNT; i++) {
        swapchain_advance(&kms->chains[i]);
        swapchain_finish(&kms->retired[i]);
    }
    update_drawable(kms);
    kms->output.listener.shown(kms->output.listener.context, kms->flipped_at);
}

static void destroy(struct output *output)
{
    struct kms_output *kms = (struct kms_output *)output;
    timer_finish(&kms->shown_timer);
    route_finish(&kms->route);
    fence_finish(&kms->drawn);
    for (int i = 0; i < SURFACE_COUNT; i++) {
        swapchain_finish(&kms->retired[i]);
        swapchain_finish(&kms->chains[i]);
    }
    egl_close(&kms->egl);
    free(kms);
}

/* Most drivers of 16-bit panels take 32 bits too, but then the CPU converts every pixel. */
static bool is_16_bit(const struct route *route)
{
    const struct plane *primary = &route->planes[SURFACE_PRIMARY];
    uint64_t depth = 0;
    drmGetCap(route->card->fd, DRM_CAP_DUMB_PREFERRED_DEPTH, &depth);
    return primary->has_small_format && (depth == 16 || !primary->has_primary_format);
}

/* Describes the output as it will be in this mode, and readies the connector's properties. */
static void plan_mode(struct kms_output *kms, const struct connector *connector,
                      const drmModeModeInfo *mode, const struct output_request *request)
{
    struct output *output = &kms->output;
    const struct card *card = kms->route.card;
    struct signal_settings *signal = &kms->route.signal;
    output->size = (struct size){mode->hdisplay, mode->vdisplay};
    output->refresh = mode_refresh(mode);
    output->lacks_vblank = !mode_has_credible_refresh(mode) || !route_has_vblank(&kms->route);
    output->is_16_bit = is_16_bit(&kms->route);

    *signal = layout_signal(&card->console, card->fd, connector->drm->connector_id);
    struct margins margins =
        request->overscan.is_given ? margins_of(&request->overscan, output->size) : signal->margins;
    double aspect = request->aspect > 0 ? request->aspect : shape_of_mode(mode, &connector->screen);
    output->geometry =
        geometry_of(output->size, aspect, margins, signal_set_margins(signal, margins));
    if (!signal_set_range(signal, card->fd, request->range) && request->range != RANGE_AUTO &&
        connector->screen.kind == KIND_MONITOR)
        error_set(&output->notice,
                  "the driver of %s cannot set the range; use the screen's own setting, often "
                  "called HDMI black level, and set 'range = auto'",
                  kms->name);
}

/* Lights the screen, black, in this mode. */
static bool try_buffers(struct kms_output *kms, const drmModeModeInfo *mode, uint32_t format,
                        bool linear, struct error *error)
{
    struct swapchain_config config = {kms->output.size, format, linear};
    if (!init_chain(kms, SURFACE_PRIMARY, config, error))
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

/* The first failure is the one to explain. */
static bool try_mode(struct kms_output *kms, const drmModeModeInfo *mode, struct error *error)
{
    struct error later;
    uint32_t format = kms->output.is_16_bit ? SMALL_FORMAT : PRIMARY_FORMAT;
    return try_buffers(kms, mode, format, false, error) ||
           try_buffers(kms, mode, format, true, &later) ||
           (kms->output.is_16_bit && kms->route.planes[SURFACE_PRIMARY].has_primary_format &&
            try_buffers(kms, mode, PRIMARY_FORMAT, true, &later));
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

static bool setup_mode(struct kms_output *kms, const struct connector *connector,
                       const struct output_request *request, struct error *error)
{
    const drmModeConnector *drm = connector->drm;
    AUTO_FREE int *order = xcalloc(drm->count_modes, sizeof *order);
    modes_rank(drm->modes, drm->count_modes, connector->screen.native, &request->mode, order);
    struct error later;
    for (int i = 0; i < MIN(drm->count_modes, MODES_TRIED); i++) {
        const drmModeModeInfo *mode = &drm->modes[order[i]];
        plan_mode(kms, connector, mode, request);
        if (!try_mode(kms, mode, i ? &later : error))
            continue;
        if (request->mode.size.width ? !mode_matches(mode, &request->mode) : i > 0)
            note_other_mode(kms, drm, i > 0);
        return true;
    }
    return false;
}

static bool setup(struct kms_output *kms, struct card *card, const struct connector *connector,
                  const struct output_request *request, struct error *error)
{
    if (!route_init(&kms->route, card, connector, error))
        return false;
    kms->route.flipped = on_flipped;
    kms->route.context = kms;
    kms->output.rotation = kms->route.rotation;
    return egl_open_gbm(&kms->egl, card_gbm(card), error) &&
           setup_mode(kms, connector, request, error);
}

struct output *kms_output_open(sd_event *loop, struct card *card, const struct connector *connector,
                               const struct output_request *request, struct error *error)
{
    static const struct output_ops ops = {.can_show = can_show,
                                          .submit = submit,
                                          .present = present,
                                          .destroy = destroy,
                                          .reserve = reserve,
                                          .use_surface = use_surface};
    struct kms_output *kms = xcalloc(1, sizeof *kms);
    kms->output = (struct output){.ops = &ops, .egl = &kms->egl};
    memcpy(kms->name, connector->name, sizeof kms->name);
    timer_init(&kms->shown_timer, loop, PRIORITY_FRAME, on_shown_timer, kms);
    if (setup(kms, card, connector, request, error))
        return &kms->output;
    destroy(&kms->output);
    return NULL;
}
