#include "display/shape.h"

#include <string.h>

enum { EDID_BLOCK = 128, FIRST_TIMING = 54 };
enum { STANDARD_KILOHERTZ = 13500, STANDARD_WIDTH = 720, STANDARD_ROWS = 576 };

static const double WIDE = 16.0 / 9;
static const double NARROW = 4.0 / 3;
/* The Pi's own 7-inch panel has pixels 7% wider than tall. Beyond that, it is likelier that one
 * driver gives the same size for many panels. */
static const double MOST_PANEL_STRETCH = 0.09;

static double ratio(struct size size)
{
    return size.width > 0 && size.height > 0 ? (double)size.width / size.height : 0;
}

static bool is_near(double value, double goal, double share)
{
    return fabs(value - goal) < share * goal;
}

struct size edid_native_size(const uint8_t *edid, size_t length)
{
    static const uint8_t header[] = {0, 255, 255, 255, 255, 255, 255, 0};
    if (length < EDID_BLOCK || memcmp(edid, header, sizeof header) != 0)
        return (struct size){0};
    const uint8_t *timing = edid + FIRST_TIMING;
    int fields = timing[17] & 0x80 ? 2 : 1;
    struct size size = {timing[2] | (timing[4] & 0xf0) << 4,
                        fields * (timing[5] | (timing[7] & 0xf0) << 4)};
    bool has_clock = timing[0] || timing[1]; /* without one it is a name, or the like */
    return has_clock && ratio(size) > 0 ? size : (struct size){0};
}

/* The standard picture, of 720 pixels and 480 or 576 lines, is 4:3. Other modes fill only a part of
 * it, or have narrower pixels, or draw every other line. */
static double analogue_shape(const drmModeModeInfo *mode)
{
    int lines = mode->flags & DRM_MODE_FLAG_INTERLACE ? 1 : 2;
    double rows = lines * mode->vtotal > STANDARD_ROWS ? STANDARD_ROWS : 480;
    double across = (double)mode->hdisplay * STANDARD_KILOHERTZ / mode->clock / STANDARD_WIDTH;
    double shape = NARROW * across / (lines * mode->vdisplay / rows);
    return shape > 1 && shape < WIDE ? shape : NARROW;
}

/* A TV is told the shape of a standard-definition mode, and uses it. */
static double signalled_shape(const drmModeModeInfo *mode)
{
    uint32_t shape = mode->flags & DRM_MODE_FLAG_PIC_AR_MASK;
    if (mode->vdisplay > STANDARD_ROWS)
        return 0;
    if (shape == DRM_MODE_FLAG_PIC_AR_4_3)
        return NARROW;
    return shape == DRM_MODE_FLAG_PIC_AR_16_9 ? WIDE : 0;
}

/* Many screens borrow another's EDID, size and all. So the size is believed only of those that are
 * known to come with oblong pixels, which are old TVs and plasma panels. */
static double monitor_shape(const struct screen_facts *screen)
{
    static const struct size oblong[] = {{720, 480},  {720, 576},   {1440, 480},  {1440, 576},
                                         {1024, 768}, {1024, 1024}, {1024, 1080}, {1440, 1080}};
    bool is_wide = is_near(ratio(screen->millimetres), WIDE, 0.05);
    for (int i = 0; i < COUNT(oblong); i++)
        if (size_equal(screen->native, oblong[i]))
            return is_wide ? WIDE : oblong[i].height <= STANDARD_ROWS ? NARROW : ratio(oblong[i]);
    return ratio(screen->native);
}

double shape_of_mode(const drmModeModeInfo *mode, const struct screen_facts *screen)
{
    if (screen->kind == KIND_ANALOGUE_TV)
        return analogue_shape(mode);
    if (screen->kind == KIND_MONITOR)
        return signalled_shape(mode) > 0 ? signalled_shape(mode) : monitor_shape(screen);
    /* Whole millimetres say too little of a tiny panel. */
    double seen = ratio(screen->millimetres);
    double own = ratio((struct size){mode->hdisplay, mode->vdisplay});
    double rounding = 1.0 / MAX(1, MIN(screen->millimetres.width, screen->millimetres.height));
    return is_near(seen, own, MOST_PANEL_STRETCH) && !is_near(seen, own, 2 * rounding) ? seen : 0;
}
