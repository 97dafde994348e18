#include "display/property.h"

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

void property_add(drmModeAtomicReq *request, int fd, uint32_t object, const char *name,
                  uint64_t value)
{
    uint64_t present;
    uint32_t id = property_find(fd, object, name, &present);
    if (id)
        drmModeAtomicAddProperty(request, object, id, value);
}
