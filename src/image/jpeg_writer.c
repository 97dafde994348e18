#include "image/jpeg_writer.h"

#include <stdio.h>

#include <jpeglib.h>

#include "base/memory.h"

/* Writing to memory fails only for want of memory. libjpeg then ends the process, as xcalloc does.
 */

enum { QUALITY = 90 }; /* any less breaks a night sky into blocks */

struct jpeg_writer {
    struct jpeg_compress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_destination_mgr destination;
    struct buffer *out;
    JOCTET chunk[4096];
};

static void begin_chunk(j_compress_ptr jpeg)
{
    struct jpeg_writer *writer = jpeg->client_data;
    writer->destination.next_output_byte = writer->chunk;
    writer->destination.free_in_buffer = sizeof writer->chunk;
}

static boolean on_full_chunk(j_compress_ptr jpeg)
{
    struct jpeg_writer *writer = jpeg->client_data;
    buffer_add(writer->out, writer->chunk, sizeof writer->chunk);
    begin_chunk(jpeg);
    return TRUE;
}

static void on_last_chunk(j_compress_ptr jpeg)
{
    struct jpeg_writer *writer = jpeg->client_data;
    buffer_add(writer->out, writer->chunk, sizeof writer->chunk - jpeg->dest->free_in_buffer);
}

struct jpeg_writer *jpeg_writer_create(struct buffer *out, struct size size)
{
    struct jpeg_writer *writer = xcalloc(1, sizeof *writer);
    struct jpeg_compress_struct *jpeg = &writer->jpeg;
    writer->out = out;
    writer->destination = (struct jpeg_destination_mgr){.init_destination = begin_chunk,
                                                        .empty_output_buffer = on_full_chunk,
                                                        .term_destination = on_last_chunk};
    jpeg->err = jpeg_std_error(&writer->errors);
    jpeg->client_data = writer;
    jpeg_create_compress(jpeg);
    jpeg->dest = &writer->destination;
    jpeg->image_width = size.width;
    jpeg->image_height = size.height;
    jpeg->input_components = 4;
    jpeg->in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, QUALITY, TRUE);
    jpeg_start_compress(jpeg, TRUE);
    return writer;
}

void jpeg_writer_add_row(struct jpeg_writer *writer, const void *row)
{
    jpeg_write_scanlines(&writer->jpeg, &(JSAMPROW){(JSAMPLE *)row}, 1);
    if (writer->jpeg.next_scanline == writer->jpeg.image_height)
        jpeg_finish_compress(&writer->jpeg);
}

void jpeg_writer_destroy(struct jpeg_writer *writer)
{
    if (!writer)
        return;
    jpeg_destroy_compress(&writer->jpeg);
    free(writer);
}
