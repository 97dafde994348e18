#include "scene/memory_limit.h"

#include <malloc.h>
#include <stdlib.h>

#include "system/procfs.h"

/* Two scenes are loaded during a fade, and the system needs the rest. */
static const double MACHINE_SHARE = 1.0 / 3, CMA_SHARE = 0.5;
/* With less than this, the driver refuses a scene first, and the cure is more CMA. */
static const double USUAL_CMA = 256.0 * MEGABYTE;
/* Room for four 12-megapixel photographs with their mipmaps. */
static const double CEILING = 250.0 * MEGABYTE;
/* Room for Shadertoy's four buffers, each with its last frame and its mipmaps, and the image. */
static const double SCREEN_BUFFERS = 11;

enum { LONG_TEXT = 32 << 10 };

double memory_limit(struct memory_setting setting)
{
    const char *chosen = getenv("MOONPANE_SCENE_MEGABYTES");
    if (chosen && strtod(chosen, NULL) > 0)
        return strtod(chosen, NULL) * MEGABYTE;
    double limit = fmin(fmax(CEILING, SCREEN_BUFFERS * setting.screen_buffer),
                        MACHINE_SHARE * procfs_bytes("/proc/meminfo", "MemTotal"));
    if (setting.uses_cma)
        limit = fmin(limit, CMA_SHARE * fmax(USUAL_CMA, procfs_bytes("/proc/meminfo", "CmaTotal")));
    return limit;
}

bool memory_fits(double bytes, double limit, const char *what, const char *fix, struct error *error)
{
    return bytes <= limit ||
           fail(error, "%s would take %.0f MB of memory, and the limit here is %.0f MB; %s", what,
                ceil(bytes / MEGABYTE), floor(limit / MEGABYTE), fix);
}

void trim_heap_after(double text_bytes)
{
    if (text_bytes > LONG_TEXT)
        malloc_trim(0);
}
