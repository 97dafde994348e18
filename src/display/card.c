#include "display/card.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/memory.h"
#include "base/paths.h"

/* How near a card comes to being usable. A failure reports on the one that came nearest. */
enum merit {
    MERIT_NONE,
    MERIT_NO_CONNECTORS,
    MERIT_CANNOT_OPEN,
    MERIT_NO_SCREEN,
    MERIT_FIRMWARE,     /* simpledrm, which the real driver is about to replace */
    MERIT_MAYBE_SCREEN, /* composite video cannot tell whether anything is plugged in */
    MERIT_SCREEN,
};

void connector_name(const drmModeConnector *connector, char *name, size_t size)
{
    const char *type = drmModeGetConnectorTypeName(connector->connector_type);
    snprintf(name, size, "%s-%u", type ? type : "Unknown", connector->connector_type_id);
}

void card_close(struct card *card)
{
    drmModeFreeConnector(card->connector);
    if (card->fd >= 0)
        close(card->fd);
    *card = (struct card){.fd = -1};
}

static enum merit connector_merit(const drmModeConnector *connector)
{
    if (!connector || !connector->count_modes || connector->connection == DRM_MODE_DISCONNECTED)
        return MERIT_NO_SCREEN;
    return connector->connection == DRM_MODE_CONNECTED ? MERIT_SCREEN : MERIT_MAYBE_SCREEN;
}

static bool is_firmware_framebuffer(int fd)
{
    drmVersion *version = drmGetVersion(fd);
    bool firmware = version && !strcmp(version->name, "simpledrm");
    drmFreeVersion(version);
    return firmware;
}

static enum merit choose_connector(struct card *card, struct error *error)
{
    drmModeRes *resources = drmModeGetResources(card->fd);
    int count = resources ? resources->count_connectors : 0;
    for (int i = 0; i < count; i++) {
        drmModeConnector *connector = drmModeGetConnector(card->fd, resources->connectors[i]);
        if (connector_merit(connector) > connector_merit(card->connector)) {
            drmModeFreeConnector(card->connector);
            card->connector = connector;
        } else {
            drmModeFreeConnector(connector);
        }
    }
    drmModeFreeResources(resources);

    if (!count) {
        error_set(error,
                  "%s has no connectors, so it cannot show anything; use another card, or "
                  "on a Pi put dtoverlay=vc4-kms-v3d in config.txt",
                  card->path);
        return MERIT_NO_CONNECTORS;
    }
    if (!card->connector) {
        error_set(error, "no screen is connected to %s; plug one in and switch it on", card->path);
        return MERIT_NO_SCREEN;
    }
    return is_firmware_framebuffer(card->fd) ? MERIT_FIRMWARE : connector_merit(card->connector);
}

static enum merit inspect(struct card *card, const char *path, struct error *error)
{
    *card = (struct card){.fd = open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK)};
    int cause = errno;
    snprintf(card->path, sizeof card->path, "%s", path);
    if (card->fd >= 0)
        return choose_connector(card, error);
    error_set(error, "cannot open %s: %s", path, strerror(cause));
    if (cause == EACCES)
        error_append(error, "; run 'sudo usermod -aG video,render $USER' and log in again");
    return MERIT_CANNOT_OPEN;
}

static void choose_card(struct card *best, struct error *error)
{
    error_set(error, "there is no graphics card in /dev/dri; on a Pi, put dtoverlay=vc4-kms-v3d "
                     "in /boot/firmware/config.txt and restart");
    AUTO_FREE char *pattern = path_system("/dev/dri/card[0-9]*");
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    enum merit best_merit = MERIT_NONE;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct card card;
        struct error fault = {""};
        enum merit merit = inspect(&card, found.gl_pathv[i], &fault);
        /* Opening a free card made us its master, so every card but the chosen one is closed. */
        struct card loser = merit > best_merit ? *best : card;
        if (merit > best_merit) {
            *best = card;
            *error = fault;
            best_merit = merit;
        }
        card_close(&loser);
    }
    globfree(&found);
}

static bool take_control(const struct card *card, struct error *error)
{
    if (!drmIsMaster(card->fd) && drmSetMaster(card->fd) != 0)
        return fail(error,
                    "another program holds %s (a desktop, a boot splash or another "
                    "moonpane); stop it, or use --headless",
                    card->path);
    if (drmSetClientCap(card->fd, DRM_CLIENT_CAP_ATOMIC, 1) != 0)
        return fail(error,
                    "the driver of %s lacks atomic mode setting; on a Pi, use "
                    "dtoverlay=vc4-kms-v3d in config.txt",
                    card->path);
    return true;
}

bool card_open(struct card *card, const char *device, struct error *error)
{
    *card = (struct card){.fd = -1};
    if (device)
        inspect(card, device, error);
    else
        choose_card(card, error);
    if (card->connector && take_control(card, error))
        return true;
    card_close(card);
    return false;
}
