#include "landscape/picture.h"

#include <string.h>

#include "base/memory.h"
#include "image/reader.h"

/* A JPEG file is decoded at a half, a quarter or an eighth of its size, which is much quicker, if
 * that gives at least this share of the longest side. */
static const double NEARLY_ALL = 0.9;
/* The picture, and the maps that cutting out its sky takes. */
static const double BYTES_PER_PIXEL = 10;

/* Each pixel of the result is the mean of the area that it covers. */
struct reduction {
    struct image_reader reader;
    struct size size; /* of the result, before it is turned upright */
    void *stored;     /* a row as the file has it */
    uint8_t *row;     /* that row, premultiplied */
    float *sums;      /* down each of the file's columns */
    int rows_read;
};

static bool open_reader(struct image_reader *reader, const char *path, int longest_side,
                        struct error *error)
{
    if (!image_reader_open(reader, path, longest_side, error))
        return false;
    if (reader->shrink)
        reader->shrink(reader, (int)(NEARLY_ALL * longest_side));
    return true;
}

static struct size upright_size(const struct image_reader *reader, int longest_side)
{
    return size_rotated(size_within(reader->size, longest_side),
                        reader->orientation.transposes ? 90 : 0);
}

bool picture_measure(const char *path, int longest_side, struct size *size, struct error *error)
{
    struct image_reader reader;
    bool ok = open_reader(&reader, path, longest_side, error);
    if (ok)
        *size = upright_size(&reader, longest_side);
    image_reader_close(&reader);
    return ok;
}

static bool read_row(struct reduction *reduction, struct error *error)
{
    struct image_reader *reader = &reduction->reader;
    if (!image_reader_row(reader, reduction->stored, error))
        return false;
    reduction->rows_read++;
    int channels = reader->channels;
    uint8_t *from = reduction->stored;
    for (int i = 0; reader->is_deep && i < reader->size.width * channels; i++)
        from[i] = (((const uint16_t *)reduction->stored)[i] + 128) / 257;
    uint8_t *to = reduction->row;
    for (int x = 0; x < reader->size.width; x++, from += channels, to += RGBA) {
        int alpha = channels == 1 ? UINT8_MAX : from[channels - 1];
        for (int c = 0; c < ALPHA; c++)
            to[c] = (from[channels == RGBA ? c : 0] * alpha + UINT8_MAX / 2) / UINT8_MAX;
        to[ALPHA] = alpha;
    }
    return true;
}

/* How much of the file's pixel `source` lies in the result's pixel `index`, along one side. */
static float share_of(int source, int source_count, int index, int count)
{
    int overlap = MIN((source + 1) * count, (index + 1) * source_count) -
                  MAX(source * count, index * source_count);
    return (float)overlap / (float)source_count;
}

static bool read_reduced_row(struct reduction *reduction, int y, uint8_t *to, struct error *error)
{
    struct size source = reduction->reader.size;
    struct size size = reduction->size;
    float *sums = reduction->sums;
    memset(sums, 0, sizeof *sums * RGBA * source.width);
    for (int row = y * source.height / size.height; row * size.height < (y + 1) * source.height;
         row++) {
        if (row == reduction->rows_read && !read_row(reduction, error))
            return false;
        float share = share_of(row, source.height, y, size.height);
        for (int i = 0; i < RGBA * source.width; i++)
            sums[i] += share * (float)reduction->row[i];
    }
    for (int x = 0; x < size.width; x++) {
        float mean[RGBA] = {0.5F, 0.5F, 0.5F, 0.5F};
        for (int column = x * source.width / size.width;
             column * size.width < (x + 1) * source.width; column++) {
            float share = share_of(column, source.width, x, size.width);
            for (int c = 0; c < RGBA; c++)
                mean[c] += share * sums[column * RGBA + c];
        }
        for (int c = 0; c < RGBA; c++)
            *to++ = (uint8_t)mean[c];
    }
    return true;
}

static void place_row(struct picture *picture, const struct reduction *reduction, int y,
                      const uint8_t *row)
{
    struct orientation orientation = reduction->reader.orientation;
    struct rect first =
        orientation_place(orientation, (struct rect){0, y, {1, 1}}, reduction->size);
    struct rect next = orientation_place(orientation, (struct rect){1, y, {1, 1}}, reduction->size);
    ptrdiff_t step =
        RGBA * ((ptrdiff_t)(next.y - first.y) * picture->size.width + next.x - first.x);
    uint8_t *start = picture_at(picture, first.x, first.y);
    for (ptrdiff_t x = 0; x < reduction->size.width; x++)
        memcpy(start + x * step, row + x * RGBA, RGBA);
}

static bool read_rows(struct picture *picture, struct reduction *reduction, struct error *error)
{
    size_t samples = (size_t)RGBA * reduction->reader.size.width;
    AUTO_FREE uint16_t *stored = xcalloc(samples, sizeof *stored);
    AUTO_FREE uint8_t *row = xcalloc(samples, 1);
    AUTO_FREE uint8_t *reduced = xcalloc(samples, 1);
    AUTO_FREE float *sums = xcalloc(samples, sizeof *sums);
    reduction->stored = stored;
    reduction->row = row;
    reduction->sums = sums;
    bool is_reduced = !size_equal(reduction->size, reduction->reader.size);
    for (int y = 0; y < reduction->size.height; y++) {
        if (!(is_reduced ? read_reduced_row(reduction, y, reduced, error)
                         : read_row(reduction, error)))
            return false;
        place_row(picture, reduction, y, is_reduced ? reduced : row);
    }
    return true;
}

static bool read_within_limits(struct picture *picture, struct reduction *reduction,
                               struct picture_limits limits, struct error *error)
{
    reduction->size = size_within(reduction->reader.size, limits.longest_side);
    picture->size = upright_size(&reduction->reader, limits.longest_side);
    size_t count = (size_t)picture->size.width * picture->size.height;
    double bytes = reduction->reader.decoding_bytes + BYTES_PER_PIXEL * (double)count;
    if (bytes > limits.bytes)
        return fail(error,
                    "reading it would take %.0f MB of memory, and the limit here is %.0f MB; make "
                    "it smaller, or save it as a baseline JPEG or as a PNG that is not interlaced",
                    ceil(bytes / (1 << 20)), floor(limits.bytes / (1 << 20)));
    picture->pixels = xcalloc(count, RGBA);
    return read_rows(picture, reduction, error);
}

bool picture_read(struct picture *picture, const char *path, struct picture_limits limits,
                  struct error *error)
{
    *picture = (struct picture){0};
    struct reduction reduction = {0};
    bool ok = open_reader(&reduction.reader, path, limits.longest_side, error) &&
              read_within_limits(picture, &reduction, limits, error);
    image_reader_close(&reduction.reader);
    if (!ok) {
        free(picture->pixels);
        picture->pixels = NULL;
    }
    return ok;
}
