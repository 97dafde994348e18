/* An output on a real display, through atomic KMS. */
#include <GLES2/gl2.h>
#include <errno.h>
#include <string.h>
#include <xf86drm.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/timer.h"
#include "display/output.h"
#include "display/route.h"
#include "display/swapchain.h"

enum { MODES_TRIED = 8 };

struct kms {
    struct output output;
    struct card card;
    struct route route;
    struct swapchain chain;
    struct scanout scanout; /* the last submitted */
    drmModeCrtc *console;   /* what the CRTC showed before us */
    sd_event_source *events;
    double flipped_at;
};

static bool can_enlarge(struct output *output, struct size size)
{
    struct kms *kms = (struct kms *)output;
    struct scanout trial = {kms->scanout.framebuffer, size, output->size};
    return route_commit(&kms->route, &trial, NULL, DRM_MODE_ATOMIC_TEST_ONLY, NULL) == 0;
}

static bool submit(struct output *output, struct size size, struct error *error)
{
    struct kms *kms = (struct kms *)output;
    kms->scanout = (struct scanout){swapchain_swap(&kms->chain, error), size, output->size};
    return kms->scanout.framebuffer;
}

/* No fence is passed: the kernel waits on the one that the buffer carries. */
static enum progress present(struct output *output, struct error *error)
{
    struct kms *kms = (struct kms *)output;
    int result = route_commit(&kms->route, &kms->scanout, NULL,
                              DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, kms);
    if (result == 0)
        return PROGRESS_DONE;
    error_set(error, "%s refused a frame: %s", output->name, strerror(result));
    return result == EBUSY ? PROGRESS_MORE : PROGRESS_FAILED;
}

static void on_flip(int fd, unsigned sequence, unsigned seconds, unsigned microseconds, void *data)
{
    struct kms *kms = data;
    double now = clock_monotonic();
    double stamp = seconds + microseconds * 1e-6;
    /* A driver with no vertical blank may stamp its events with nothing useful. */
    kms->flipped_at = fabs(now - stamp) < 1 ? stamp : now;
    swapchain_flipped(&kms->chain);
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *data)
{
    struct kms *kms = data;
    struct output_listener listener = kms->output.listener;
    drmEventContext handlers = {.version = 2, .page_flip_handler = on_flip};
    kms->flipped_at = 0;
    if (events & (EPOLLHUP | EPOLLERR) || (drmHandleEvent(fd, &handlers) != 0 && errno != EAGAIN))
        listener.lost(listener.context, "the graphics card has gone");
    else if (kms->flipped_at > 0)
        listener.shown(listener.context, kms->flipped_at);
    return 0;
}

/* The kernel brings the console back by itself only when the last program closes the card, and
 * logind or a boot splash may still have it open. */
static void restore_console(struct kms *kms)
{
    const drmModeCrtc *console = kms->console;
    if (console && console->mode_valid && console->buffer_id && kms->chain.on_screen)
        route_restore(&kms->route, console);
}

static void destroy(struct output *output)
{
    struct kms *kms = (struct kms *)output;
    sd_event_source_disable_unref(kms->events);
    restore_console(kms);
    drmModeFreeCrtc(kms->console);
    swapchain_finish(&kms->chain);
    route_finish(&kms->route);
    card_close(&kms->card);
    free(kms);
}

/* Lights the screen, black, in this mode. */
static bool try_mode(struct kms *kms, const drmModeModeInfo *mode, bool linear, struct error *error)
{
    kms->output.size = (struct size){mode->hdisplay, mode->vdisplay};
    kms->output.refresh = mode_refresh(mode);
    swapchain_finish(&kms->chain);
    if (!swapchain_init(&kms->chain, kms->card.fd, kms->output.size, linear, error))
        return false;
    glClear(GL_COLOR_BUFFER_BIT);
    if (!submit(&kms->output, kms->output.size, error))
        return false;

    int result = route_commit(&kms->route, &kms->scanout, mode, DRM_MODE_ATOMIC_TEST_ONLY, NULL);
    if (result == 0)
        result = route_commit(&kms->route, &kms->scanout, mode, 0, NULL);
    if (result != 0)
        return fail(error, "%s refused the mode %dx%d: %s; set another as [display] mode",
                    kms->output.name, mode->hdisplay, mode->vdisplay, strerror(result));
    swapchain_flipped(&kms->chain);
    return true;
}

static void note_other_mode(struct kms *kms, bool refused)
{
    struct output *output = &kms->output;
    error_set(&output->notice,
              "%s %s, so it runs at %dx%d; set [display] mode to one of: ", output->name,
              refused ? "refused the mode" : "does not have the configured mode",
              output->size.width, output->size.height);
    modes_describe(kms->card.connector->modes, kms->card.connector->count_modes, &output->notice);
}

static bool setup_mode(struct kms *kms, const struct mode_request *request, struct error *error)
{
    const drmModeConnector *connector = kms->card.connector;
    AUTO_FREE int *order = xcalloc(connector->count_modes, sizeof *order);
    modes_rank(connector->modes, connector->count_modes, request, order);
    struct error later; /* the first failure is the one to explain */
    for (int i = 0; i < MIN(connector->count_modes, MODES_TRIED); i++) {
        const drmModeModeInfo *mode = &connector->modes[order[i]];
        if (!try_mode(kms, mode, false, i ? &later : error) && !try_mode(kms, mode, true, &later))
            continue;
        if (request->size.width ? !mode_matches(mode, request) : i > 0)
            note_other_mode(kms, i > 0);
        return true;
    }
    return false;
}

static bool setup(struct kms *kms, sd_event *loop, const struct mode_request *mode,
                  struct error *error)
{
    connector_name(kms->card.connector, kms->output.name, sizeof kms->output.name);
    if (!route_init(&kms->route, &kms->card, error))
        return false;
    kms->output.rotation = kms->route.rotation;
    kms->console = drmModeGetCrtc(kms->card.fd, kms->route.crtc);
    if (!setup_mode(kms, mode, error))
        return false;
    int result = sd_event_add_io(loop, &kms->events, kms->card.fd, EPOLLIN, on_readable, kms);
    if (result < 0)
        return fail(error, "cannot wait on %s: %s", kms->card.path, strerror(-result));
    sd_event_source_set_priority(kms->events, PRIORITY_FRAME);
    return true;
}

struct output *kms_output_open(sd_event *loop, const char *device, const struct mode_request *mode,
                               struct error *error)
{
    static const struct output_ops ops = {can_enlarge, submit, present, destroy};
    struct kms *kms = xcalloc(1, sizeof *kms);
    kms->output.ops = &ops;
    if (card_open(&kms->card, device, error) && setup(kms, loop, mode, error))
        return &kms->output;
    destroy(&kms->output);
    return NULL;
}
