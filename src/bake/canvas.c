#include "bake/canvas.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "image/png_writer.h"

struct canvas canvas_create(struct size size)
{
    return (struct canvas){size, xcalloc((size_t)size.width * size.height, sizeof(float))};
}

struct canvas canvas_copy(const struct canvas *canvas)
{
    struct canvas copy = canvas_create(canvas->size);
    memcpy(copy.samples, canvas->samples, canvas_count(canvas) * sizeof(float));
    return copy;
}

struct canvas canvas_paint(double (*value_at)(double u, double v), int side, double deviation)
{
    struct canvas canvas = canvas_create((struct size){side, side});
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++)
            *canvas_at(&canvas, x, y) = (float)value_at((double)x / side, (double)y / side);
    canvas_standardise(&canvas, 0.5, deviation);
    return canvas;
}

void canvas_finish(struct canvas *canvas)
{
    free(canvas->samples);
    canvas->samples = NULL;
}

double canvas_sample(const struct canvas *canvas, double x, double y)
{
    int left = (int)floor(x);
    int top = (int)floor(y);
    return mix(
        mix(*canvas_at(canvas, left, top), *canvas_at(canvas, left + 1, top), x - left),
        mix(*canvas_at(canvas, left, top + 1), *canvas_at(canvas, left + 1, top + 1), x - left),
        y - top);
}

static void box_blur_line(float *line, int length, int stride, int radius, float *scratch)
{
    double sum = 0;
    for (int i = 0; i < length; i++)
        scratch[i] = line[i * stride];
    for (int i = -radius; i <= radius; i++)
        sum += scratch[wrap_index(i, length)];
    for (int i = 0; i < length; i++) {
        line[i * stride] = (float)(sum / (2 * radius + 1));
        sum +=
            scratch[wrap_index(i + radius + 1, length)] - scratch[wrap_index(i - radius, length)];
    }
}

void canvas_blur(struct canvas *canvas, int radius)
{
    struct size size = canvas->size;
    AUTO_FREE float *scratch = xcalloc(MAX(size.width, size.height), sizeof(float));
    for (int round = 0; round < 3; round++) {
        for (int y = 0; y < size.height; y++)
            box_blur_line(canvas_at(canvas, 0, y), size.width, 1, radius, scratch);
        for (int x = 0; x < size.width; x++)
            box_blur_line(canvas_at(canvas, x, 0), size.height, size.width, radius, scratch);
    }
}

void canvas_standardise(struct canvas *canvas, double mean, double deviation)
{
    int count = canvas_count(canvas);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < count; i++) {
        sum += canvas->samples[i];
        squares += (double)canvas->samples[i] * canvas->samples[i];
    }
    double old_mean = sum / count;
    double gain = deviation / sqrt(squares / count - old_mean * old_mean);
    for (int i = 0; i < count; i++)
        canvas->samples[i] = (float)(mean + (canvas->samples[i] - old_mean) * gain);
}

bool canvas_write(const struct canvas *channels, int count, const char *path, struct error *error)
{
    static const enum png_layout layouts[] = {[1] = PNG_GREY, [2] = PNG_GREY_ALPHA, [4] = PNG_RGBA};
    struct size size = channels->size;
    struct buffer bytes = {0};
    struct png_writer *png = png_writer_create(&bytes, size, layouts[count], true);
    /* A Pi reads the extra bytes from its SD card in less time than it would take to inflate. */
    png_writer_leave_uncompressed(png);
    AUTO_FREE uint8_t *row = xcalloc(size.width, count);
    for (int y = 0; y < size.height; y++) {
        for (int x = 0; x < size.width; x++)
            for (int c = 0; c < count; c++)
                row[x * count + c] =
                    (uint8_t)lround(255 * clamp(*canvas_at(&channels[c], x, y), 0, 1));
        png_writer_add_row(png, row);
    }
    png_writer_destroy(png);

    FILE *file = fopen(path, "wbe");
    bool ok = file && fwrite(bytes.data, 1, bytes.length, file) == bytes.length;
    ok = file && fclose(file) == 0 && ok;
    if (!ok)
        error_set(error, "cannot write %s: %s", path, strerror(errno));
    buffer_finish(&bytes);
    return ok;
}
