/* A grid of samples that wraps at its edges, as a repeating texture does. */
#pragma once

#include "base/error.h"

struct canvas {
    struct size size;
    float *samples; /* rows from the top */
};

struct canvas canvas_create(struct size size);
struct canvas canvas_copy(const struct canvas *canvas);
/* A square of a field that repeats every 1 in u and v, with a mean of a half and this deviation. */
struct canvas canvas_paint(double (*value_at)(double u, double v), int side, double deviation);
void canvas_finish(struct canvas *canvas);

static inline int canvas_count(const struct canvas *canvas)
{
    return canvas->size.width * canvas->size.height;
}

static inline int wrap_index(int index, int count)
{
    index %= count;
    return index < 0 ? index + count : index;
}

static inline float *canvas_at(const struct canvas *canvas, int x, int y)
{
    return &canvas->samples[wrap_index(y, canvas->size.height) * canvas->size.width +
                            wrap_index(x, canvas->size.width)];
}

/* Bilinear; a sample's centre is at its whole coordinates. */
double canvas_sample(const struct canvas *canvas, double x, double y);
/* Close to a Gaussian blur whose standard deviation is `radius` and a half. */
void canvas_blur(struct canvas *canvas, int radius);
/* Shifts and scales the samples to this mean and standard deviation. */
void canvas_standardise(struct canvas *canvas, double mean, double deviation);

/* Writes one canvas as a grey PNG, two as grey and alpha, or four as RGBA. 0 is black and 1 is
 * white. */
bool canvas_write(const struct canvas *channels, int count, const char *path, struct error *error);
