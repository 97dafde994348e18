/* Finding the graphics card that has a screen. Card numbers change between boots, and a Pi 4 or 5
 * has a card with no connectors at all, so the connectors decide. */
#pragma once

#include <xf86drmMode.h>

#include "base/error.h"

struct card {
    int fd;
    char path[256];
    drmModeConnector *connector;
};

/* Opens `device`, or else the best card, as its master and for atomic use. */
bool card_open(struct card *card, const char *device, struct error *error);
void card_close(struct card *card);

void connector_name(const drmModeConnector *connector, char *name, size_t size);
