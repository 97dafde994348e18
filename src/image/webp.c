#include <string.h>
#include <sys/stat.h>
#include <webp/decode.h>
#include <webp/demux.h>

#include "base/memory.h"
#include "image/reader.h"

/* The file is held whole, and so is the picture. A lossless one is also held at its full size. */
enum { FILE_LIMIT = 32 << 20, LOSSLESS_PIXEL_LIMIT = 4096 * 4096, LOSSLESS = 2 };
enum { STEP_BYTES = 4096, RGBA = 4 };

struct decoder {
    uint8_t *file;
    WebPData frame; /* the first, within the file */
    WebPDecoderConfig config;
    WebPIDecoder *webp;
    size_t bytes_given;
    int next_row;
};

static bool refuse_as_damaged(struct image_reader *reader)
{
    return fail(&reader->error, "a damaged WebP file; copy it again");
}

static enum progress decode_ahead(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    decoder->bytes_given = MIN(decoder->frame.size, decoder->bytes_given + STEP_BYTES);
    VP8StatusCode status = WebPIUpdate(decoder->webp, decoder->frame.bytes, decoder->bytes_given);
    if (status == VP8_STATUS_OK)
        return PROGRESS_DONE;
    if (status == VP8_STATUS_SUSPENDED && decoder->bytes_given < decoder->frame.size)
        return PROGRESS_MORE;
    refuse_as_damaged(reader);
    return PROGRESS_FAILED;
}

static bool read_row(struct image_reader *reader, uint16_t *row)
{
    struct decoder *decoder = reader->decoder;
    const WebPRGBABuffer *picture = &decoder->config.output.u.RGBA;
    const uint8_t *from = picture->rgba + (ptrdiff_t)picture->stride * decoder->next_row++;
    for (int i = 0; i < reader->size.width * RGBA; i++)
        row[i] = from[i] * 257;
    return true;
}

static void close_decoder(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    WebPIDelete(decoder->webp);
    WebPFreeDecBuffer(&decoder->config.output);
    free(decoder->file);
    free(decoder);
}

static bool find_frame(struct image_reader *reader, struct decoder *decoder, size_t length)
{
    WebPDemuxer *parts = WebPDemux(&(WebPData){decoder->file, length});
    WebPIterator frame;
    WebPChunkIterator exif;
    if (WebPDemuxGetFrame(parts, 1, &frame)) {
        decoder->frame = frame.fragment;
        WebPDemuxReleaseIterator(&frame);
    }
    if (WebPDemuxGetChunk(parts, "EXIF", 1, &exif)) {
        reader->orientation = orientation_from_exif(exif.chunk.bytes, exif.chunk.size);
        WebPDemuxReleaseChunkIterator(&exif);
    }
    WebPDemuxDelete(parts);
    return decoder->frame.size;
}

static bool start(struct image_reader *reader, struct decoder *decoder, int longest_side)
{
    WebPDecoderConfig *config = &decoder->config;
    if (!WebPInitDecoderConfig(config) ||
        WebPGetFeatures(decoder->frame.bytes, decoder->frame.size, &config->input) != VP8_STATUS_OK)
        return refuse_as_damaged(reader);
    struct size size = {config->input.width, config->input.height};
    if (config->input.format == LOSSLESS && size.width * size.height > LOSSLESS_PIXEL_LIMIT)
        return fail(&reader->error, "too large for a lossless WebP; save it as a PNG or JPEG");
    reader->size = size_within(size, longest_side);
    reader->channels = RGBA;
    config->output.colorspace = MODE_RGBA;
    config->options.use_scaling = !size_equal(size, reader->size);
    config->options.scaled_width = reader->size.width;
    config->options.scaled_height = reader->size.height;
    decoder->webp = WebPIDecode(NULL, 0, config);
    return decoder->webp || refuse_as_damaged(reader);
}

bool image_webp_open(struct image_reader *reader, int longest_side)
{
    struct decoder *decoder = xcalloc(1, sizeof *decoder);
    reader->decoder = decoder;
    reader->decode_ahead = decode_ahead;
    reader->read_row = read_row;
    reader->close = close_decoder;
    struct stat status;
    if (fstat(fileno(reader->file), &status) < 0 || status.st_size > FILE_LIMIT)
        return fail(&reader->error, "a WebP file of over %d MB; save it as a PNG or JPEG",
                    FILE_LIMIT >> 20);
    decoder->file = xcalloc(status.st_size + 1, 1);
    size_t length = fread(decoder->file, 1, status.st_size, reader->file);
    return (find_frame(reader, decoder, length) || refuse_as_damaged(reader)) &&
           start(reader, decoder, longest_side);
}
