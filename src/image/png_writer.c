#include "image/png_writer.h"

#include <png.h>

#include "base/memory.h"

/* Writing to memory fails only for want of memory. libpng then aborts, as xcalloc does. */

struct png_writer {
    png_structp png;
    png_infop info;
    int rows_left;
};

static void on_bytes(png_structp png, png_bytep bytes, size_t length)
{
    buffer_add(png_get_io_ptr(png), bytes, length);
}

static void on_flush(png_structp png)
{
}

struct png_writer *png_writer_create(struct buffer *out, struct size size, enum png_layout layout,
                                     bool quick)
{
    static const int colour_types[] = {
        [PNG_GREY] = PNG_COLOR_TYPE_GRAY,
        [PNG_GREY_ALPHA] = PNG_COLOR_TYPE_GRAY_ALPHA,
        [PNG_RGBX] = PNG_COLOR_TYPE_RGB,
        [PNG_RGBA] = PNG_COLOR_TYPE_RGBA,
    };
    struct png_writer *writer = xcalloc(1, sizeof *writer);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    *writer = (struct png_writer){png, png_create_info_struct(png), size.height};
    if (!writer->info)
        abort();

    png_set_write_fn(png, out, on_bytes, on_flush);
    png_set_IHDR(png, writer->info, size.width, size.height, 8, colour_types[layout],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (quick) {
        png_set_compression_level(png, 1);
        png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
    }
    png_write_info(png, writer->info);
    if (layout == PNG_RGBX)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    return writer;
}

/* Taking each row from the one above is undone with vector instructions, and lets a package's own
 * compression shrink the file. */
void png_writer_leave_uncompressed(struct png_writer *writer)
{
    png_set_compression_level(writer->png, 0);
    png_set_filter(writer->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
}

void png_writer_add_row(struct png_writer *writer, const void *row)
{
    png_write_row(writer->png, row);
    if (--writer->rows_left == 0)
        png_write_end(writer->png, NULL);
}

void png_writer_destroy(struct png_writer *writer)
{
    if (!writer)
        return;
    png_destroy_write_struct(&writer->png, &writer->info);
    free(writer);
}
