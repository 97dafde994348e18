#include "display/head.h"

#include <string.h>
#include <xf86drmMode.h>

bool head_name_is_plausible(const char *name)
{
    const char *dash = strrchr(name, '-');
    if (!dash || !dash[1] || dash[1 + strspn(dash + 1, "0123456789")])
        return false;
    const char *type;
    for (uint32_t i = 0; (type = drmModeGetConnectorTypeName(i)); i++)
        if (strlen(type) == (size_t)(dash - name) && !strncasecmp(type, name, dash - name))
            return true;
    return false;
}
