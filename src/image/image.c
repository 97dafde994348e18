#include "image/image.h"

#include <string.h>

#include "base/memory.h"
#include "image/height_map.h"

bool image_open(struct image *image, const char *path, int longest_side, struct error *error)
{
    *image = (struct image){0};
    if (!image_reader_open(&image->reader, path, longest_side, error))
        return false;
    struct size source = image->reader.size;
    image->size = size_within(source, longest_side);
    image->channels = image->reader.channels;
    image->source_row = xcalloc(source.width * image->channels, sizeof *image->source_row);
    image->source_bytes = xcalloc(source.width, image->channels);
    image->sums = xcalloc(source.width * image->channels, sizeof *image->sums);
    return true;
}

struct pixels {
    uint8_t *bytes;
    int next_row;
};

static bool copy_row(struct image_reader *reader, void *row)
{
    struct pixels *pixels = reader->decoder;
    size_t stride = (size_t)reader->size.width * reader->channels;
    memcpy(row, pixels->bytes + stride * pixels->next_row++, stride);
    return true;
}

static void free_pixels(struct image_reader *reader)
{
    free(((struct pixels *)reader->decoder)->bytes);
    free(reader->decoder);
}

void image_open_pixels(struct image *image, uint8_t *pixels, struct size size)
{
    struct pixels *decoder = xcalloc(1, sizeof *decoder);
    decoder->bytes = pixels;
    *image = (struct image){size, 4,
                            .reader = {size, .channels = 4, .decoder = decoder,
                                       .read_row = copy_row, .close = free_pixels}};
}

/* The first source pixel of the box that makes pixel `index` of `count`. */
static int box_start(int index, int count, int source_count)
{
    return index * source_count / count;
}

static int box_length(int index, int count, int source_count)
{
    return box_start(index + 1, count, source_count) - box_start(index, count, source_count);
}

/* Into source_row, with each sample from 0 to 65535. */
static bool read_deep_row(struct image *image, struct error *error)
{
    struct image_reader *reader = &image->reader;
    if (reader->is_deep)
        return image_reader_row(reader, image->source_row, error);
    if (!image_reader_row(reader, image->source_bytes, error))
        return false;
    for (int i = 0, count = reader->size.width * reader->channels; i < count; i++)
        image->source_row[i] = image->source_bytes[i] * 257;
    return true;
}

/* Leaves the mean of each box in source_row, which is at least as long. */
static bool read_reduced_row(struct image *image, struct error *error)
{
    struct size source = image->reader.size;
    int width = image->size.width;
    int channels = image->reader.channels;
    int rows = box_length(image->rows_out, image->size.height, source.height);
    int count = source.width * channels;
    memset(image->sums, 0, count * sizeof *image->sums);
    for (int y = 0; y < rows; y++) {
        if (!read_deep_row(image, error))
            return false;
        for (int i = 0; i < count; i++)
            image->sums[i] += image->source_row[i];
    }
    for (int x = 0, start = 0, end; x < width; x++, start = end) {
        end = box_start(x + 1, width, source.width);
        double share = 1.0 / (rows * (end - start));
        for (int c = 0; c < channels; c++) {
            uint64_t sum = 0;
            for (int i = start * channels + c; i < end * channels; i += channels)
                sum += image->sums[i];
            image->source_row[x * channels + c] = (uint16_t)((double)sum * share + 0.5);
        }
    }
    return true;
}

void image_read_as_height_map(struct image *image, double height_scale)
{
    image->height_scale = height_scale;
    image->reader.orientation = (struct orientation){0}; /* its slopes are those of its own rows */
    image->channels = HEIGHT_MAP_CHANNELS;
    image->heights = xcalloc(image->size.width, sizeof *image->heights);
    image->heights_to_north = xcalloc(image->size.width, sizeof *image->heights);
}

static void encode_height_map(struct image *image, uint8_t *texels)
{
    struct size size = image->size;
    for (int x = 0; x < size.width; x++) {
        float height = (float)(image->height_scale * image->source_row[x * image->reader.channels] /
                               UINT16_MAX);
        image->heights_to_north[x] = image->rows_out ? image->heights[x] : height;
        image->heights[x] = height;
    }
    double from_pole = M_PI * (image->rows_out + 0.5) / size.height;
    struct height_map_row row = {
        .heights = image->heights,
        .heights_to_north = image->heights_to_north,
        .width = size.width,
        .east_step = 2 * M_PI * sin(from_pole) / size.width,
        .north_step = M_PI / size.height,
    };
    height_map_encode(&row, texels);
}

bool image_next_row(struct image *image, uint8_t *row, struct error *error)
{
    bool is_reduced = !size_equal(image->size, image->reader.size);
    bool is_as_stored = !is_reduced && !image->reader.is_deep && !image->heights;
    if (!(is_as_stored ? image_reader_row(&image->reader, row, error)
          : is_reduced ? read_reduced_row(image, error)
                       : read_deep_row(image, error)))
        return false;
    if (image->heights) {
        encode_height_map(image, row);
    } else if (!is_as_stored) {
        const uint16_t *samples = image->source_row;
        for (int i = 0, count = image->size.width * image->channels; i < count; i++)
            row[i] = (samples[i] + 128) / 257;
    }
    image->rows_out++;
    return true;
}

void image_close(struct image *image)
{
    image_reader_close(&image->reader);
    free(image->source_row);
    free(image->source_bytes);
    free(image->sums);
    free(image->heights);
    free(image->heights_to_north);
    image->source_row = NULL;
    image->source_bytes = NULL;
    image->sums = NULL;
    image->heights = image->heights_to_north = NULL;
}
