#include "scanout.h"

#include <stdio.h>
#include <sys/timerfd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/paths.h"

static const struct memory *memory_on(struct device *device, const struct state *state, int crtc)
{
    int plane = state_plane_on(state, crtc);
    return plane < 0 ? NULL
                     : device_framebuffer(device, state->planes[plane].values[PROP_FB_ID])->memory;
}

bool scanout_uses(struct device *device, const struct memory *memory)
{
    for (int i = 0; i < device->model.crtc_count; i++)
        if (memory_on(device, &device->shown, i) == memory ||
            memory_on(device, &device->committed, i) == memory)
            return true;
    return false;
}

void scanout_begin_flip(struct device *device, int crtc, bool wants_event, uint64_t user_data)
{
    const drmModeModeInfo *mode = &device->committed.crtcs[crtc].mode;
    double fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;
    double period = mode->htotal * mode->vtotal / (mode->clock * 1e3 * fields);
    const struct memory *memory = memory_on(device, &device->committed, crtc);
    double vblank = ceil(fmax(clock_monotonic(), memory ? memory->drawn_at : 0) / period);
    double time = vblank * period;
    device->flip = (struct flip){true, wants_event, crtc, (uint64_t)vblank, time, user_data};
    struct itimerspec alarm = {.it_value = {(time_t)time, (long)(fmod(time, 1) * 1e9)}};
    timerfd_settime(device->fd, TFD_TIMER_ABSTIME, &alarm, NULL);
}

void scanout_finish_flip(struct device *device)
{
    device->flip.pending = false;
    scanout_show(device, device->flip.crtc);
}

/* The framebuffer's column or row that is nearest to this one of the screen. */
static size_t source_of(int place, uint64_t length, uint64_t start, uint64_t span, bool reversed)
{
    double share = (place + 0.5) / (double)length;
    return (size_t)((double)start + (reversed ? 1 - share : share) * (double)span) >> 16;
}

static void write_picture(const uint64_t *plane, const struct memory *memory)
{
    AUTO_FREE char *draft = path_system("/screen.draft");
    AUTO_FREE char *path = path_system("/screen.ppm");
    FILE *file = fopen(draft, "we");
    if (!file)
        abort();
    int width = (int)plane[PROP_CRTC_W];
    int height = (int)plane[PROP_CRTC_H];
    bool turned = plane[PROP_ROTATION] == DRM_MODE_ROTATE_180;
    fprintf(file, "P6 %d %d 255\n", width, height);
    for (int y = 0; y < height; y++) {
        size_t row = source_of(y, height, plane[PROP_SRC_Y], plane[PROP_SRC_H], turned);
        const uint8_t *pixels =
            memory->pixels + (memory->size.height - 1 - row) * memory->size.width * 4;
        for (int x = 0; x < width; x++)
            fwrite(pixels + 4 * source_of(x, width, plane[PROP_SRC_X], plane[PROP_SRC_W], turned),
                   3, 1, file);
    }
    fclose(file);
    rename(draft, path);
}

void scanout_show(struct device *device, int crtc)
{
    device->shown = device->committed;
    const struct memory *memory = memory_on(device, &device->shown, crtc);
    if (memory && memory->pixels)
        write_picture(device->shown.planes[state_plane_on(&device->shown, crtc)].values, memory);
}

void scanout_block(struct device *device, int crtc)
{
    device->flip.pending = false;
    scanout_show(device, crtc);
}
