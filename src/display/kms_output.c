#include "display/kms_output.h"

#include <GLES2/gl2.h>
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
    struct swapchain chain;
    struct scanout scanout; /* the last submitted */
    struct timer tell;
    double flipped_at;
};

static bool can_show(struct output *output, struct plane_sizes sizes)
{
    struct kms_output *kms = (struct kms_output *)output;
    struct scanout trial = {kms->scanout.framebuffer, sizes.primary, output->size};
    return route_commit(&kms->route, &trial, NULL, DRM_MODE_ATOMIC_TEST_ONLY) == 0;
}

static bool submit(struct output *output, struct error *error)
{
    struct kms_output *kms = (struct kms_output *)output;
    kms->scanout = (struct scanout){swapchain_swap(&kms->chain, error), output->size, output->size};
    return kms->scanout.framebuffer;
}

/* No fence is passed: the kernel waits on the one that the buffer carries, which on a Pi 4 or 5 the
 * GPU's driver has attached to the dma-buf that it shares with the display's. */
static enum progress present(struct output *output, struct plane_sizes sizes, struct error *error)
{
    struct kms_output *kms = (struct kms_output *)output;
    kms->scanout.source = sizes.primary;
    int result = route_commit(&kms->route, &kms->scanout, NULL,
                              DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
    if (result == 0)
        return PROGRESS_DONE;
    error_set(error, "%s refused a frame: %s", kms->name, strerror(result));
    return result == EBUSY ? PROGRESS_MORE : PROGRESS_FAILED;
}

/* The listener is told from a timer, because it may destroy us while libdrm has more events. */
static void on_flipped(void *context, double when)
{
    struct kms_output *kms = context;
    swapchain_flipped(&kms->chain);
    kms->flipped_at = when;
    timer_set(&kms->tell, 0);
}

static void on_tell(void *context)
{
    struct kms_output *kms = context;
    kms->output.listener.shown(kms->output.listener.context, kms->flipped_at);
}

static void destroy(struct output *output)
{
    struct kms_output *kms = (struct kms_output *)output;
    timer_finish(&kms->tell);
    route_finish(&kms->route);
    swapchain_finish(&kms->chain);
    free(kms);
}

/* Mesa allocates a buffer only when it is first drawn into, and on a Pi 0 to 3 from the memory that
 * textures use too. So both are claimed now, before a scene can take it. */
static bool claim_buffers(struct kms_output *kms, struct error *error)
{
    for (int i = 0; i < 2; i++) {
        swapchain_flipped(&kms->chain);
        glClear(GL_COLOR_BUFFER_BIT);
        if (!submit(&kms->output, error))
            return false;
    }
    return true;
}

/* Lights the screen, black, in this mode. */
static bool try_mode(struct kms_output *kms, const drmModeModeInfo *mode, bool linear,
                     struct error *error)
{
    kms->output.size = (struct size){mode->hdisplay, mode->vdisplay};
    kms->output.refresh = mode_refresh(mode);
    swapchain_finish(&kms->chain);
    if (!swapchain_init(&kms->chain, card_gbm(kms->route.card), kms->output.size, linear, error) ||
        !claim_buffers(kms, error))
        return false;

    int result = route_commit(&kms->route, &kms->scanout, mode, DRM_MODE_ATOMIC_TEST_ONLY);
    if (result == 0)
        result = route_commit(&kms->route, &kms->scanout, mode, 0);
    if (result != 0)
        return fail(error, "%s refused the mode %dx%d: %s; set another as [display] mode",
                    kms->name, mode->hdisplay, mode->vdisplay, strerror(result));
    swapchain_flipped(&kms->chain);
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
    return setup_mode(kms, connector->drm, mode, error);
}

struct output *kms_output_open(sd_event *loop, struct card *card, const struct connector *connector,
                               const struct mode_request *mode, struct error *error)
{
    static const struct output_ops ops = {
        .can_show = can_show, .submit = submit, .present = present, .destroy = destroy};
    struct kms_output *kms = xcalloc(1, sizeof *kms);
    kms->output = (struct output){.ops = &ops, .egl = &kms->chain.egl};
    memcpy(kms->name, connector->name, sizeof kms->name);
    timer_init(&kms->tell, loop, PRIORITY_FRAME, on_tell, kms);
    if (setup(kms, card, connector, mode, error))
        return &kms->output;
    destroy(&kms->output);
    return NULL;
}
