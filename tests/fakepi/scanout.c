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

static void wake_at_next_flip(const struct device *device)
{
    double time = INFINITY;
    for (int i = 0; i < MAX_CRTCS; i++)
        if (device->flips[i].pending || device->flips[i].wants_event)
            time = fmin(time, device->flips[i].time);
    struct itimerspec alarm = {0};
    if (isfinite(time))
        alarm.it_value = (struct timespec){(time_t)time, (long)(fmod(time, 1) * 1e9)};
    timerfd_settime(device->fd, TFD_TIMER_ABSTIME, &alarm, NULL);
}

/* vc4 begins no commit until the one before it is on the screen, whichever CRTC that is for. */
void scanout_begin_flip(struct device *device, int crtc, bool wants_event, uint64_t user_data)
{
    const drmModeModeInfo *mode = &device->committed.crtcs[crtc].mode;
    double fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;
    double period = mode->htotal * mode->vtotal / (mode->clock * 1e3 * fields);
    const struct memory *memory = memory_on(device, &device->committed, crtc);
    double ready = fmax(clock_monotonic(), memory ? memory->drawn_at : 0);
    for (int i = 0; i < MAX_CRTCS; i++)
        if (device->flips[i].pending)
            ready = fmax(ready, device->flips[i].time + period / 100);
    double vblank = ceil(ready / period);
    device->flips[crtc] =
        (struct flip){true, wants_event, (uint64_t)vblank, vblank * period, user_data};
    wake_at_next_flip(device);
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

static void show(struct device *device, int crtc)
{
    uint64_t id = FIRST_CRTC + crtc;
    for (int i = 0; i < MAX_PLANES; i++)
        if (device->shown.planes[i].values[PROP_CRTC_ID] == id ||
            device->committed.planes[i].values[PROP_CRTC_ID] == id)
            device->shown.planes[i] = device->committed.planes[i];
    device->flips[crtc].pending = false;
    const struct memory *memory = memory_on(device, &device->shown, crtc);
    if (memory && memory->pixels)
        write_picture(device->shown.planes[state_plane_on(&device->shown, crtc)].values, memory);
}

bool scanout_finish_flip(struct device *device, struct flip *finished)
{
    for (int i = 0; i < MAX_CRTCS; i++) {
        struct flip *flip = &device->flips[i];
        if (!(flip->pending || flip->wants_event) || flip->time > clock_monotonic())
            continue;
        *finished = *flip;
        flip->wants_event = false;
        show(device, i);
        return true;
    }
    wake_at_next_flip(device);
    return false;
}

void scanout_block(struct device *device, int crtc)
{
    for (int i = 0; i < MAX_CRTCS; i++)
        if (i == crtc || !device->committed.crtcs[i].values[PROP_ACTIVE])
            show(device, i);
}
