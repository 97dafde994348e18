#include "image/y4m.h"

#include "base/memory.h"

void y4m_add_header(struct buffer *out, struct size size, double fps)
{
    int divisor = fps == floor(fps) ? 1 : 1000;
    buffer_printf(out, "YUV4MPEG2 W%d H%d F%ld:%d Ip A1:1 C444 XCOLORRANGE=LIMITED\n", size.width,
                  size.height, lround(fps * divisor), divisor);
}

void y4m_add_frame(struct buffer *out, struct size size, const uint8_t *rgba)
{
    static const double planes[3][4] = {
        {0.25679, 0.50413, 0.09791, 16.5},
        {-0.14822, -0.29099, 0.43922, 128.5},
        {0.43922, -0.36779, -0.07143, 128.5},
    };
    size_t pixels = (size_t)size.width * size.height;
    AUTO_FREE uint8_t *samples = xcalloc(pixels, 1);
    buffer_printf(out, "FRAME\n");
    for (int plane = 0; plane < COUNT(planes); plane++) {
        const double *weights = planes[plane];
        for (size_t i = 0; i < pixels; i++)
            samples[i] = (uint8_t)(weights[0] * rgba[4 * i] + weights[1] * rgba[4 * i + 1] +
                                   weights[2] * rgba[4 * i + 2] + weights[3]);
        buffer_add(out, samples, pixels);
    }
}
