#include "kms/card.h"

#include <errno.h>
#include <fcntl.h>
#include <gbm.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/clock.h"
#include "base/memory.h"
#include "display/egl.h"
#include "kms/master.h"
#include "system/paths.h"
#include "system/timer.h"

static bool is_firmware_framebuffer(int fd)
{
    drmVersion *version = drmGetVersion(fd);
    bool firmware = version && !strcmp(version->name, "simpledrm");
    drmFreeVersion(version);
    return firmware;
}

static bool has_connectors(int fd)
{
    drmModeRes *resources = drmModeGetResources(fd);
    bool any = resources && resources->count_connectors;
    drmModeFreeResources(resources);
    return any;
}

/* A descriptor that was opened under another master can never be promoted without privilege, so
 * the caller closes it and tries again later. */
static bool take_control(const struct card *card, struct error *error)
{
    if (!drmIsMaster(card->fd) && drmSetMaster(card->fd) != 0) {
        drm_master_explain(card->path, error);
        return false;
    }
    if (drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1) != 0)
        return fail(error,
                    "the driver of %s lacks atomic mode setting; on a Pi, use "
                    "dtoverlay=vc4-kms-v3d in config.txt",
                    card->path);
    return true;
}

/* A flip's event can outlive its pipeline, so it carries the serial and not the address.
 * libdrm gives the handler nothing else, hence the pointer. */
static struct card *card_being_read;

static void on_flip(int fd, unsigned sequence, unsigned seconds, unsigned microseconds, void *data)
{
    double now = clock_monotonic();
    double stamp = seconds + microseconds * 1e-6;
    struct pipeline *pipeline = pipelines_find(&card_being_read->pipelines, (uintptr_t)data);
    /* A driver with no vertical blank may stamp its events with nothing useful. */
    if (pipeline)
        pipeline->flipped(pipeline->context, fabs(now - stamp) < 1 ? stamp : now);
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *data)
{
    card_being_read = data;
    drmEventContext handlers = {.version = 2, .page_flip_handler = on_flip};
    if (events & (EPOLLHUP | EPOLLERR) || (drmHandleEvent(fd, &handlers) != 0 && errno != EAGAIN)) {
        card_being_read->is_gone = true;
        sd_event_source_set_enabled(source, SD_EVENT_OFF);
    }
    return 0;
}

static bool listen_for_flips(struct card *card, sd_event *loop, struct error *error)
{
    int result = sd_event_add_io(loop, &card->events, card->fd, EPOLLIN, on_readable, card);
    if (result < 0)
        return fail(error, "cannot wait on %s: %s", card->path, strerror(-result));
    sd_event_source_set_priority(card->events, PRIORITY_FRAME);
    return true;
}

enum card_outcome card_open(struct card *card, sd_event *loop, const char *path,
                            struct error *error)
{
    static uint64_t cards_opened;
    struct stat node;
    int fd = stat(path, &node) == 0 ? open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK) : -1;
    if (fd < 0) {
        error_set(error, "cannot open %s: %s%s", path, strerror(errno),
                  errno == EACCES ? "; run 'sudo usermod -aG video,render $USER' and log in again"
                                  : "");
        return CARD_UNAVAILABLE;
    }
    *card = (struct card){
        .fd = fd, .serial = ++cards_opened, .node = node.st_ino, .number = minor(node.st_rdev)};
    snprintf(card->path, sizeof card->path, "%s", path);

    /* Opening a free card made us its master, so one that is of no use is closed at once. */
    if (!has_connectors(fd)) {
        error_set(error,
                  "%s has no connectors, so it cannot show anything; use another card, or "
                  "on a Pi put dtoverlay=vc4-kms-v3d in config.txt",
                  path);
        close(fd);
        return CARD_NO_CONNECTORS;
    }
    if (!take_control(card, error) || !listen_for_flips(card, loop, error)) {
        close(fd);
        return CARD_UNAVAILABLE;
    }
    card->is_firmware = is_firmware_framebuffer(fd);
    layout_read(&card->console, fd);
    return CARD_OPENED;
}

static void free_connectors(struct connector *connectors, int count)
{
    for (int i = 0; i < count; i++)
        connector_finish(&connectors[i]);
    free(connectors);
}

void card_close(struct card *card)
{
    card_hand_back(card);
    free_connectors(card->connectors, card->connector_count);
    layout_finish(&card->console);
    sd_event_source_disable_unref(card->events);
    if (card->gbm && !egl_destroy_gbm_device(card->gbm))
        drmDropMaster(card->fd);
    close(card->fd);
}

static bool can_open_a_gpu(void)
{
    AUTO_FREE char *pattern = path_system("/dev/dri/renderD[0-9]*");
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    bool can = false;
    for (size_t i = 0; i < found.gl_pathc; i++)
        can |= access(found.gl_pathv[i], R_OK | W_OK) == 0;
    globfree(&found);
    return can;
}

/* GBM gets the display's card, and finds the GPU by itself where that is another device. But a Pi 4
 * or 5's is another module too: if it is not loaded yet, or udev has not yet given it to the group
 * render, Mesa silently settles for drawing in software. */
struct gbm_device *card_gbm(struct card *card)
{
    if (!card->gbm) {
        card->lacks_gpu = !can_open_a_gpu();
        card->gbm = egl_create_gbm_device(card->fd);
    }
    return card->gbm;
}

static bool has_gained_gpu(const struct card *card)
{
    return card->lacks_gpu && can_open_a_gpu();
}

static void probe_connector(struct card *card, uint32_t id, struct connector *earlier, int count)
{
    struct connector connector;
    if (!connector_init(&connector, card->fd, id, card->serial, card->is_firmware))
        return;
    for (int i = 0; i < count; i++)
        if (earlier[i].drm->connector_id == id)
            connector_remember(&connector, &earlier[i]);
    *APPEND(card->connectors, card->connector_count) = connector;
}

void card_probe(struct card *card)
{
    struct connector *earlier = card->connectors;
    int earlier_count = card->connector_count;
    card->connectors = NULL;
    card->connector_count = 0;

    struct stat node;
    card->is_gone |=
        stat(card->path, &node) < 0 || node.st_ino != card->node || has_gained_gpu(card);
    drmModeRes *resources = card->is_gone ? NULL : drmModeGetResources(card->fd);
    card->is_gone = !resources;
    for (int i = 0; resources && i < resources->count_connectors; i++)
        probe_connector(card, resources->connectors[i], earlier, earlier_count);
    drmModeFreeResources(resources);
    free_connectors(earlier, earlier_count);
}

bool card_lacks_edid(const struct card *card)
{
    for (int i = 0; i < card->connector_count; i++)
        if (card->connectors[i].lacks_edid)
            return true;
    return false;
}

bool card_needs_probe(const struct card *card)
{
    for (int i = 0; i < card->connector_count; i++)
        if (connector_has_gained_edid(&card->connectors[i], card->fd))
            return true;
    return has_gained_gpu(card);
}

static bool is_in_use(const void *card, uint32_t id)
{
    return pipelines_use(&((const struct card *)card)->pipelines, id);
}

int card_add_switch_off(const struct card *card, drmModeAtomicReq *request)
{
    return layout_add_switch_off(request, card->fd, is_in_use, card);
}

void card_switch_off_unused(const struct card *card)
{
    drmModeAtomicReq *request = drmModeAtomicAlloc();
    if (!card->is_handed_back && card_add_switch_off(card, request))
        drmModeAtomicCommit(card->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
    drmModeAtomicFree(request);
}

/* The kernel brings the console back by itself only when the last program closes the card, and
 * logind or a boot splash may still have it open. */
void card_hand_back(struct card *card)
{
    if (!card->is_handed_back)
        card->is_handed_back = layout_restore(&card->console, card->fd);
}
