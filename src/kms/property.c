#include "kms/property.h"

#include <string.h>

uint32_t property_find(int fd, uint32_t object, const char *name, uint64_t *value)
{
    uint32_t id = 0;
    drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
    for (uint32_t i = 0; all && !id && i < all->count_props; i++) {
        drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);
        if (property && !strcmp(property->name, name)) {
            id = property->prop_id;
            *value = all->prop_values[i];
        }
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(all);
    return id;
}

uint64_t property_value(int fd, uint32_t object, const char *name)
{
    uint64_t value = 0;
    property_find(fd, object, name, &value);
    return value;
}

bool property_choice(int fd, uint32_t property, const char *name, uint64_t *value)
{
    bool found = false;
    drmModePropertyRes *about = drmModeGetProperty(fd, property);
    for (int i = 0; about && !found && i < about->count_enums; i++) {
        found = !strcmp(about->enums[i].name, name);
        if (found)
            *value = about->enums[i].value;
    }
    drmModeFreeProperty(about);
    return found;
}

static bool is_settable(const drmModePropertyRes *about)
{
    return about && !(about->flags & DRM_MODE_PROP_IMMUTABLE);
}

bool property_range(int fd, uint32_t property, uint64_t *low, uint64_t *high)
{
    drmModePropertyRes *about = drmModeGetProperty(fd, property);
    bool ok = is_settable(about) && about->flags & DRM_MODE_PROP_RANGE && about->count_values == 2;
    if (ok) {
        *low = about->values[0];
        *high = about->values[1];
    }
    drmModeFreeProperty(about);
    return ok;
}

void property_add(drmModeAtomicReq *request, int fd, uint32_t object, const char *name,
                  uint64_t value)
{
    uint64_t present;
    uint32_t id = property_find(fd, object, name, &present);
    drmModePropertyRes *about = id ? drmModeGetProperty(fd, id) : NULL;
    if (is_settable(about))
        drmModeAtomicAddProperty(request, object, id, value);
    drmModeFreeProperty(about);
}
