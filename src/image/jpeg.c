#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>

#include "base/memory.h"
#include "image/reader.h"

enum { SCAN_LIMIT = 500 }; /* encoders write about ten, and each may take as long as a picture */

struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
    bool has_begun;
};

static void on_error(j_common_ptr jpeg)
{
    struct image_reader *reader = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    error_set(&reader->error, "a JPEG file that cannot be read (%s); save it again as baseline RGB",
              message);
    longjmp(((struct decoder *)reader->decoder)->escape, 1);
}

/* libjpeg would only warn of a file that is cut short, and fill the rest with grey. */
static void on_message(j_common_ptr jpeg, int level)
{
    if (level < 0 && jpeg->err->msg_code == JWRN_JPEG_EOF)
        on_error(jpeg);
}

/* The start, or one row of blocks of one scan. */
static enum progress decode_ahead(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    if (setjmp(decoder->escape))
        return PROGRESS_FAILED;
    if (!decoder->has_begun) {
        jpeg_start_decompress(jpeg);
        decoder->has_begun = true;
        return jpeg->buffered_image ? PROGRESS_MORE : PROGRESS_DONE;
    }
    if (jpeg->input_scan_number > SCAN_LIMIT) {
        error_set(&reader->error,
                  "a JPEG file of more than %d scans; save it again as baseline RGB", SCAN_LIMIT);
        return PROGRESS_FAILED;
    }
    if (jpeg_consume_input(jpeg) != JPEG_REACHED_EOI)
        return PROGRESS_MORE;
    jpeg_start_output(jpeg, jpeg->input_scan_number);
    return PROGRESS_DONE;
}

/* Adobe's programs, which write nearly all such files, store how much of each ink is left out. Any
 * colour profile is ignored, so the colours are only near. */
static void inks_to_light(uint8_t *pixel, bool is_inverted)
{
    int flip = is_inverted ? 0 : UINT8_MAX;
    for (int i = 0; i < 3; i++)
        pixel[i] = ((pixel[i] ^ flip) * (pixel[3] ^ flip) + UINT8_MAX / 2) / UINT8_MAX;
    pixel[3] = UINT8_MAX;
}

static struct orientation orientation_of(const struct jpeg_decompress_struct *jpeg)
{
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
        if (marker->data_length > 4 && !memcmp(marker->data, "Exif", 4))
            return orientation_from_exif(marker->data, marker->data_length);
    return (struct orientation){0};
}

static bool read_row(struct image_reader *reader, void *row)
{
    struct decoder *decoder = reader->decoder;
    if (setjmp(decoder->escape))
        return false;
    jpeg_read_scanlines(&decoder->jpeg, &(JSAMPROW){row}, 1);
    for (size_t x = 0; decoder->jpeg.out_color_space == JCS_CMYK && x < (size_t)reader->size.width;
         x++)
        inks_to_light((uint8_t *)row + 4 * x, decoder->jpeg.saw_Adobe_marker);
    return true;
}

static void close_decoder(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    jpeg_destroy_decompress(&decoder->jpeg);
    free(decoder);
}

static void read_header(struct image_reader *reader, struct decoder *decoder)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg_stdio_src(jpeg, reader->file);
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0);
    reader->orientation = orientation_of(jpeg);
    if (jpeg->out_color_space != JCS_GRAYSCALE && jpeg->out_color_space != JCS_CMYK)
        jpeg->out_color_space = JCS_EXT_RGBA;
    jpeg->buffered_image = jpeg_has_multiple_scans(jpeg);
    jpeg_calc_output_dimensions(jpeg);
    reader->channels = jpeg->output_components;
    reader->size = (struct size){(int)jpeg->output_width, (int)jpeg->output_height};
    /* A file of several scans is held whole, as coefficients. */
    for (int i = 0; jpeg->buffered_image && i < jpeg->num_components; i++)
        reader->decoding_bytes += (double)sizeof(JBLOCK) * jpeg->comp_info[i].width_in_blocks *
                                  jpeg->comp_info[i].height_in_blocks;
}

static void shrink(struct image_reader *reader, int least_side)
{
    struct jpeg_decompress_struct *jpeg = &((struct decoder *)reader->decoder)->jpeg;
    int side = MAX(reader->size.width, reader->size.height);
    int divisor = 1;
    while (divisor < DCTSIZE && side / (2 * divisor) >= least_side)
        divisor *= 2;
    jpeg->scale_num = 1;
    jpeg->scale_denom = divisor;
    jpeg_calc_output_dimensions(jpeg);
    reader->size = (struct size){(int)jpeg->output_width, (int)jpeg->output_height};
}

bool image_jpeg_open(struct image_reader *reader)
{
    struct decoder *decoder = xcalloc(1, sizeof *decoder);
    reader->decoder = decoder;
    reader->decode_ahead = decode_ahead;
    reader->shrink = shrink;
    reader->read_row = read_row;
    reader->close = close_decoder;
    decoder->jpeg.err = jpeg_std_error(&decoder->errors);
    decoder->jpeg.client_data = reader;
    decoder->errors.error_exit = on_error;
    decoder->errors.emit_message = on_message;
    if (setjmp(decoder->escape))
        return false;
    read_header(reader, decoder);
    return true;
}
