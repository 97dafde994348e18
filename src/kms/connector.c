#include "kms/connector.h"

#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "kms/property.h"

void connector_name(const drmModeConnector *connector, char *name, size_t size)
{
    const char *type = drmModeGetConnectorTypeName(connector->connector_type);
    snprintf(name, size, "%s-%u", type ? type : "Unknown", connector->connector_type_id);
}

static enum presence presence_of(const drmModeConnector *drm, bool is_firmware)
{
    if (!drm->count_modes || drm->connection == DRM_MODE_DISCONNECTED)
        return PRESENCE_NONE;
    if (is_firmware)
        return PRESENCE_FIRMWARE;
    /* A Pi 5 cannot tell either, but its driver says that composite video is connected. */
    bool is_sure = drm->connection == DRM_MODE_CONNECTED &&
                   drm->connector_type != DRM_MODE_CONNECTOR_Composite;
    return is_sure ? PRESENCE_CONNECTED : PRESENCE_UNKNOWN;
}

bool connector_lacks_edid(int fd, const drmModeConnector *connector)
{
    return connector->connector_type == DRM_MODE_CONNECTOR_HDMIA &&
           connector->connection == DRM_MODE_CONNECTED &&
           !property_value(fd, connector->connector_id, "EDID");
}

static struct screen_facts facts_of(const struct connector *connector, int fd)
{
    const drmModeConnector *drm = connector->drm;
    struct screen_facts facts = {.millimetres = {(int)drm->mmWidth, (int)drm->mmHeight}};
    if (connector_is_built_in(connector))
        facts.kind = KIND_BUILT_IN;
    if (drm->connector_type == DRM_MODE_CONNECTOR_Composite ||
        drm->connector_type == DRM_MODE_CONNECTOR_SVIDEO ||
        drm->connector_type == DRM_MODE_CONNECTOR_TV)
        facts.kind = KIND_ANALOGUE_TV;
    uint32_t blob = property_value(fd, drm->connector_id, "EDID");
    drmModePropertyBlobRes *edid = blob ? drmModeGetPropertyBlob(fd, blob) : NULL;
    if (edid)
        facts.native = edid_native_size(edid->data, edid->length);
    drmModeFreePropertyBlob(edid);
    return facts;
}

bool connector_init(struct connector *connector, int fd, uint32_t id, uint64_t card_serial,
                    bool is_firmware)
{
    drmModeConnector *drm = drmModeGetConnector(fd, id);
    if (!drm)
        return false;
    *connector = (struct connector){.drm = drm, .presence = presence_of(drm, is_firmware)};
    connector_name(drm, connector->name, sizeof connector->name);
    uint64_t place = card_serial << 32 | id;
    connector->identity =
        hash_bytes(HASH_START ^ place, drm->modes, drm->count_modes * sizeof *drm->modes);
    connector->screen = facts_of(connector, fd);
    connector->lacks_edid = connector_lacks_edid(fd, drm);
    connector->link_is_bad = property_value(fd, id, "link-status") == DRM_MODE_LINK_STATUS_BAD;
    return true;
}

/* Every probe reads the EDID again. A TV in standby may not answer, and the kernel then offers
 * 1024x768 in place of its modes. */
void connector_remember(struct connector *connector, struct connector *earlier)
{
    if (!connector->lacks_edid || earlier->presence != PRESENCE_CONNECTED)
        return;
    drmModeConnector *made_up = connector->drm;
    connector->drm = earlier->drm;
    connector->identity = earlier->identity;
    connector->screen = earlier->screen;
    earlier->drm = made_up;
}

bool connector_has_gained_edid(const struct connector *connector, int fd)
{
    return connector->lacks_edid && !connector_lacks_edid(fd, connector->drm);
}

void connector_finish(struct connector *connector)
{
    drmModeFreeConnector(connector->drm);
}

bool connector_is_built_in(const struct connector *connector)
{
    uint32_t type = connector->drm->connector_type;
    return type == DRM_MODE_CONNECTOR_DSI || type == DRM_MODE_CONNECTOR_DPI ||
           type == DRM_MODE_CONNECTOR_SPI || type == DRM_MODE_CONNECTOR_eDP ||
           type == DRM_MODE_CONNECTOR_LVDS;
}
