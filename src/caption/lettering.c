#include "caption/lettering.h"

#include <string.h>

#include "base/memory.h"
#include "caption/line.h"

/* In ems of the line. */
static const double BASELINE = 0.98;
static const double LINE_HEIGHT = 1.3;
/* In ems of the first line. */
static const double LATER_LINES = 0.45;
static const double PADDING = 0.2;
static const double SHADOW_RADIUS = 0.07;
static const double SHADOW_GAIN = 1.5;
static const double DARKEST_SHADOW = 0.55;
/* In shares of the picture's shorter side. */
static const double MARGIN = 0.035;
static const double DRIFT = 0.025;

struct block {
    const char *lines[TEMPLATE_LINE_LIMIT];
    double widths[TEMPLATE_LINE_LIMIT];
    int count;
    struct em em;
    double width, height; /* with the padding */
};

static struct em em_scaled(struct em em, double factor)
{
    return (struct em){factor * em.width, factor * em.height};
}

static struct em em_of_line(const struct block *block, int line)
{
    return em_scaled(block->em, line ? LATER_LINES : 1);
}

static struct block measure(const struct caption *caption, struct em em)
{
    struct block block = {.em = em, .height = PADDING * em.height};
    for (const char *line = caption->text; line && block.count < TEMPLATE_LINE_LIMIT;) {
        int i = block.count++;
        block.lines[i] = line;
        block.widths[i] = line_width(caption->font, line, em_of_line(&block, i));
        block.width = fmax(block.width, block.widths[i] + 2 * PADDING * em.width);
        block.height += LINE_HEIGHT * em_of_line(&block, i).height;
        line = strchr(line, '\n');
        line = line ? line + 1 : NULL;
    }
    return block;
}

static void draw_lines(const struct caption *caption, const struct block *block,
                       struct coverage *coverage)
{
    double padding = PADDING * block->em.width;
    double top = 0;
    for (int i = 0; i < block->count; i++) {
        struct em em = em_of_line(block, i);
        double spare = block->width - 2 * padding - block->widths[i];
        line_draw(caption->font, block->lines[i], em,
                  (int)lround(padding + spare * caption->config.position.column / 2),
                  (int)lround(top + BASELINE * em.height), coverage);
        top += LINE_HEIGHT * em.height;
    }
}

/* Averages along the rows, and writes them as columns, so that a second call does the other way. */
static void blur_and_transpose(const uint8_t *from, uint8_t *to, struct size size, int radius)
{
    uint32_t weight = (1U << 16) / (2 * radius + 1); /* a Pi 1 has no instruction to divide */
    for (int y = 0; y < size.height; y++, from += size.width) {
        uint32_t sum = 0;
        for (int x = -radius; x < size.width; x++) {
            sum += x + radius < size.width ? from[x + radius] : 0;
            sum -= x - radius > 0 ? from[x - radius - 1] : 0;
            if (x >= 0)
                to[x * size.height + y] = sum * weight >> 16;
        }
    }
}

static uint8_t *shade(const struct coverage *coverage, struct em em)
{
    struct size size = coverage->size;
    size_t count = (size_t)size.width * size.height;
    AUTO_FREE uint8_t *turned = xcalloc(count, 1);
    AUTO_FREE uint8_t *blurred = xcalloc(count, 1);
    for (int round = 0; round < 2; round++) {
        blur_and_transpose(round ? blurred : coverage->pixels, turned, size,
                           (int)ceil(SHADOW_RADIUS * em.width));
        blur_and_transpose(turned, blurred, size_rotated(size, 90),
                           (int)ceil(SHADOW_RADIUS * em.height));
    }
    uint8_t shadows[UINT8_MAX + 1];
    for (int i = 0; i <= UINT8_MAX; i++)
        shadows[i] = (uint8_t)lround(UINT8_MAX * DARKEST_SHADOW *
                                     tanh(SHADOW_GAIN * i / (UINT8_MAX * DARKEST_SHADOW)));
    uint8_t *pixels = xcalloc(count, 2);
    uint8_t *out = pixels;
    for (int y = size.height - 1; y >= 0; y--) {
        for (int at = y * size.width; at < (y + 1) * size.width; at++) {
            int ink = coverage->pixels[at];
            *out++ = ink;
            *out++ = ink + (UINT8_MAX - ink) * shadows[blurred[at]] / UINT8_MAX;
        }
    }
    return pixels;
}

/* Along one side. `place` is a column or a row of a position, and `drift` is from -1 to 1. */
static int start_of(int length, int side, int place, double drift, double shorter_side)
{
    double edge = (MARGIN + DRIFT) * shorter_side;
    double start = mix(edge, side - edge - length, place / 2.0) + DRIFT * shorter_side * drift;
    return (int)clamp(round(start), 0, side - length);
}

struct rect lettering_place(struct size size, struct position position, const double drift[2],
                            struct size canvas, struct size picture)
{
    double shorter = MIN(picture.width, picture.height);
    return (struct rect){start_of(size.width, canvas.width, position.column, drift[0],
                                  shorter * canvas.width / picture.width),
                         start_of(size.height, canvas.height, position.row, drift[1],
                                  shorter * canvas.height / picture.height),
                         size};
}

struct lettering lettering_draw(const struct caption *caption, struct size canvas,
                                struct size picture)
{
    double shorter = MIN(picture.width, picture.height);
    struct em unit = {(double)canvas.width / picture.width, (double)canvas.height / picture.height};
    struct block block =
        measure(caption, em_scaled(unit, length_pixels(caption->config.size, shorter)));
    double edges = 2 * (MARGIN + DRIFT) * shorter;
    double fit = fmin((canvas.width - edges * unit.width) / block.width,
                      (canvas.height - edges * unit.height) / block.height);
    if (fit < 1)
        block = measure(caption, em_scaled(block.em, fit));

    struct size size = {MIN(canvas.width, (int)ceil(block.width)),
                        MIN(canvas.height, (int)ceil(block.height))};
    if (!*caption->text || size.width < 1 || size.height < 1)
        return (struct lettering){0};
    AUTO_FREE uint8_t *ink = xcalloc(size.width, size.height);
    struct coverage coverage = {size, ink};
    draw_lines(caption, &block, &coverage);
    return (struct lettering){
        lettering_place(size, caption->config.position, caption->drift, canvas, picture),
        shade(&coverage, block.em)};
}
