/* A socket on a card, and what is plugged into it. */
#pragma once

#include <xf86drmMode.h>

#include "display/head.h"
#include "display/shape.h"

struct connector {
    drmModeConnector *drm;
    char name[32];
    enum presence presence;
    uint64_t identity; /* changes with the card, the connector or the screen's list of modes */
    struct screen_facts screen;
    bool lacks_edid;
    bool link_is_bad; /* it shows nothing until the next modeset */
};

/* Probes it, which can take as long as reading a screen's EDID. The other arguments describe its
 * card. */
bool connector_init(struct connector *connector, int fd, uint32_t id, uint64_t card_serial,
                    bool is_firmware);
/* Takes over the modes from an earlier probe of the same connector, if they are the better guess.
 */
void connector_remember(struct connector *connector, struct connector *earlier);
/* Whether the kernel has since read the EDID that it lacked. Probes nothing. */
bool connector_has_gained_edid(const struct connector *connector, int fd);
void connector_finish(struct connector *connector);

void connector_name(const drmModeConnector *connector, char *name, size_t size);
/* Whether it has an HDMI screen that has not said what it is. Probes nothing. */
bool connector_lacks_edid(int fd, const drmModeConnector *connector);
/* Whether it is a panel that is part of the machine, and so may have a backlight. */
bool connector_is_built_in(const struct connector *connector);
