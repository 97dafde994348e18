#include "base/image.h"

#include <string.h>

#include "base/memory.h"

bool image_open(struct image *image, const char *path, int longest_side, struct error *error)
{
    *image = (struct image){0};
    if (!image_reader_open(&image->reader, path, error))
        return false;
    struct size source = image->reader.size;
    image->size = size_scaled(source, fmin(1, longest_side / fmax(source.width, source.height)));
    image->channels = image->reader.channels;
    image->source_row = xcalloc(source.width * image->channels, sizeof *image->source_row);
    image->sums = xcalloc(image->size.width * image->channels, sizeof *image->sums);
    return true;
}

/* The first source pixel of the box that makes pixel `index` of `count`. */
static int box_start(int index, int count, int source_count)
{
    return index * source_count / count;
}

static bool next_reduced_row(struct image *image, uint8_t *row, struct error *error)
{
    struct size source = image->reader.size;
    int width = image->size.width;
    int channels = image->channels;
    int rows = box_start(image->rows_out + 1, image->size.height, source.height) -
               box_start(image->rows_out, image->size.height, source.height);
    memset(image->sums, 0, width * channels * sizeof *image->sums);
    for (int y = 0; y < rows; y++) {
        if (!image_reader_row(&image->reader, image->source_row, error))
            return false;
        for (int x = 0, from = 0; x < width; x++)
            for (int end = box_start(x + 1, width, source.width); from < end; from++)
                for (int c = 0; c < channels; c++)
                    image->sums[x * channels + c] += image->source_row[from * channels + c];
    }
    for (int x = 0; x < width; x++) {
        int columns = box_start(x + 1, width, source.width) - box_start(x, width, source.width);
        for (int c = 0; c < channels; c++)
            row[x * channels + c] =
                (uint8_t)((double)image->sums[x * channels + c] / (257.0 * rows * columns) + 0.5);
    }
    image->rows_out++;
    return true;
}

bool image_next_row(struct image *image, uint8_t *row, struct error *error)
{
    if (!size_equal(image->size, image->reader.size))
        return next_reduced_row(image, row, error);
    if (!image_reader_row(&image->reader, image->source_row, error))
        return false;
    for (int i = 0; i < image->size.width * image->channels; i++)
        row[i] = (image->source_row[i] + 128) / 257;
    return true;
}

void image_close(struct image *image)
{
    image_reader_close(&image->reader);
    free(image->source_row);
    free(image->sums);
    image->source_row = NULL;
    image->sums = NULL;
}
