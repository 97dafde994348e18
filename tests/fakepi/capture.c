/* A file has a line of JSON for the screen, then for each plane a line of JSON and its pixels. */
#include "capture.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "system/paths.h"

static void write_plane(FILE *file, const uint64_t *plane, struct rect target,
                        const struct framebuffer *framebuffer)
{
    struct size size = framebuffer->size;
    struct size source = plane_source(plane);
    fprintf(file,
            "{\"width\":%d,\"height\":%d,\"source\":[%d,%d,%d,%d],\"has_alpha\":%d,\"zpos\":%d"
            ",\"alpha\":%d,\"blend\":%d,\"upside_down\":%d,\"nearest\":%d"
            ",\"target\":[%d,%d,%d,%d],\"is_16_bit\":%d}\n",
            size.width, size.height, (int)(plane[PROP_SRC_X] >> 16), (int)(plane[PROP_SRC_Y] >> 16),
            source.width, source.height, framebuffer->format == DRM_FORMAT_ARGB8888,
            (int)plane[PROP_ZPOS], (int)plane[PROP_ALPHA], (int)plane[PROP_BLEND],
            plane[PROP_ROTATION] == DRM_MODE_ROTATE_180, (int)plane[PROP_FILTER], target.x,
            target.y, target.size.width, target.size.height,
            framebuffer->format == DRM_FORMAT_RGB565);
    fwrite(framebuffer->memory->pixels, 4, (size_t)size.width * size.height, file);
}

static void write_screen(const char *path, struct device *device, int crtc, int connector)
{
    FILE *file = fopen(path, "we");
    if (!file)
        abort();
    const drmModeModeInfo *mode = &device->committed.crtcs[crtc].mode;
    fprintf(file, "{\"card\":\"%s\",\"connector\":%d,\"width\":%d,\"height\":%d}\n",
            device->model.name, connector, mode->hdisplay, mode->vdisplay);
    for (int i = 0; i < device->model.plane_count; i++) {
        const uint64_t *plane = device->shown.planes[i].values;
        if (plane[PROP_CRTC_ID] == (uint64_t)FIRST_CRTC + crtc)
            write_plane(file, plane, state_plane_target(&device->committed, i),
                        device_framebuffer(device, plane[PROP_FB_ID]));
    }
    fclose(file);
}

void capture_screen(struct device *device, int crtc)
{
    static int frames;
    int connector = state_connector_on(&device->committed, crtc);
    AUTO_FREE char *folder = path_system("/shown");
    AUTO_FREE char *draft = xasprintf("%s/draft", folder);
    AUTO_FREE char *latest = xasprintf("%s/latest", folder);
    AUTO_FREE char *own = xasprintf("%s/%s-%d", folder, device->model.name, connector);
    AUTO_FREE char *in_film = xasprintf("%s/../film/%06d", folder, frames++);
    mkdir(folder, 0700);
    write_screen(draft, device, crtc, connector);
    if ((link(draft, in_film) != 0 && errno != ENOENT) || rename(draft, own) != 0 ||
        link(own, draft) != 0 || rename(draft, latest) != 0)
        abort();
}
