#include <endian.h>
#include <png.h>
#include <string.h>

#include "base/memory.h"
#include "image/reader.h"

struct decoder {
    png_structp png;
    png_infop info;
    uint8_t *whole; /* an interlaced picture has no finished row until all of it is decoded */
    int next_row;
    int rows_decoded, rows_to_decode; /* of `whole`, once for each pass */
};

static void on_error(png_structp png, png_const_charp message)
{
    struct image_reader *reader = png_get_error_ptr(png);
    error_set(&reader->error, "a damaged PNG file (%s); copy it again", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
}

static bool read_row(struct image_reader *reader, void *row)
{
    struct decoder *decoder = reader->decoder;
    if (setjmp(png_jmpbuf(decoder->png)))
        return false;
    size_t stride = png_get_rowbytes(decoder->png, decoder->info);
    if (decoder->whole)
        memcpy(row, decoder->whole + stride * decoder->next_row++, stride);
    else
        png_read_row(decoder->png, row, NULL);
    return true;
}

static void close_decoder(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    png_destroy_read_struct(&decoder->png, &decoder->info, NULL);
    free(decoder->whole);
    free(decoder);
}

static enum progress decode_ahead(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    if (setjmp(png_jmpbuf(decoder->png)))
        return PROGRESS_FAILED;
    size_t stride = png_get_rowbytes(decoder->png, decoder->info);
    if (!decoder->whole)
        decoder->whole = xcalloc(reader->size.height, stride);
    int y = decoder->rows_decoded++ % reader->size.height;
    png_read_row(decoder->png, decoder->whole + stride * y, NULL);
    return decoder->rows_decoded < decoder->rows_to_decode ? PROGRESS_MORE : PROGRESS_DONE;
}

static void expect_interlaced(struct image_reader *reader, int passes)
{
    struct decoder *decoder = reader->decoder;
    reader->decoding_bytes =
        (double)png_get_rowbytes(decoder->png, decoder->info) * reader->size.height;
    decoder->rows_to_decode = passes * reader->size.height;
    reader->decode_ahead = decode_ahead;
}

static void read_header(struct image_reader *reader, png_structp png, png_infop info)
{
    png_init_io(png, reader->file);
#ifdef PNG_IGNORE_ADLER32 /* each chunk's CRC covers the same bytes */
    png_set_option(png, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
#endif
    /* libpng would unpack and keep up to a thousand comments, of 8 MB each. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf", 1);
    png_read_info(png, info);
    png_uint_32 exif_length;
    png_bytep exif;
    if (png_get_eXIf_1(png, info, &exif_length, &exif))
        reader->orientation = orientation_from_exif(exif, exif_length);
    png_set_expand(png);
    if (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR)
        png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    if (BYTE_ORDER == LITTLE_ENDIAN)
        png_set_swap(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    reader->channels = png_get_channels(png, info);
    reader->is_deep = png_get_bit_depth(png, info) == 16;
    reader->size.width = (int)png_get_image_width(png, info);
    reader->size.height = (int)png_get_image_height(png, info);
    if (passes > 1)
        expect_interlaced(reader, passes);
}

bool image_png_open(struct image_reader *reader)
{
    struct decoder *decoder = xcalloc(1, sizeof *decoder);
    reader->decoder = decoder;
    reader->read_row = read_row;
    reader->close = close_decoder;
    decoder->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error, on_warning);
    decoder->info = png_create_info_struct(decoder->png);
    if (!decoder->info)
        abort();
    if (setjmp(png_jmpbuf(decoder->png)))
        return false;
    read_header(reader, decoder->png, decoder->info);
    return true;
}
