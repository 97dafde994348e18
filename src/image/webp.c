#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <webp/decode.h>
#include <webp/demux.h>

#include "base/memory.h"
#include "image/reader.h"

enum { FILE_LIMIT = 32 << 20 }; /* it is read whole, in one step */
enum { STEP_BYTES = 4096, WAIT_NANOSECONDS = 500000, RGBA = 4, LOSSLESS = 2 };
/* A lossless picture is held at its full size, in four bytes a pixel and up to one more for its
 * transforms. A lossy one's alpha is such a picture, which is then copied to a plane of bytes. */
enum { FULL_SIZE_PIXEL_BYTES = 5 };

struct decoder {
    uint8_t *file;
    WebPData frame; /* the first, within the file */
    WebPDecoderConfig config;
    VP8StatusCode status;
    int next_row;
    pthread_t thread;
    bool has_thread;  /* that has not been joined */
    atomic_int users; /* the reader and the thread, of which the last frees this */
};

static bool refuse_as_damaged(struct image_reader *reader)
{
    return fail(&reader->error, "a damaged WebP file; copy it again");
}

static void release(struct decoder *decoder)
{
    if (atomic_fetch_sub(&decoder->users, 1) > 1)
        return;
    WebPFreeDecBuffer(&decoder->config.output);
    free(decoder->file);
    free(decoder);
}

/* It stops early once the reader has been closed. */
static void *decode(void *context)
{
    struct decoder *decoder = context;
    WebPIDecoder *webp = WebPIDecode(NULL, 0, &decoder->config);
    decoder->status = webp ? VP8_STATUS_SUSPENDED : VP8_STATUS_OUT_OF_MEMORY;
    for (size_t given = 0; decoder->status == VP8_STATUS_SUSPENDED && given < decoder->frame.size &&
                           atomic_load(&decoder->users) > 1;) {
        given = MIN(decoder->frame.size, given + STEP_BYTES);
        decoder->status = WebPIUpdate(webp, decoder->frame.bytes, given);
    }
    WebPIDelete(webp);
    release(decoder);
    return NULL;
}

static bool start_thread(struct decoder *decoder)
{
    atomic_store(&decoder->users, 2);
    decoder->has_thread = pthread_create(&decoder->thread, NULL, decode, decoder) == 0;
    if (!decoder->has_thread) {
        atomic_store(&decoder->users, 1);
        decoder->status = VP8_STATUS_OUT_OF_MEMORY;
    }
    return decoder->has_thread;
}

static bool thread_ends_soon(struct decoder *decoder)
{
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    long nanoseconds = now.tv_nsec + WAIT_NANOSECONDS;
    struct timespec end = {now.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    decoder->has_thread = pthread_timedjoin_np(decoder->thread, NULL, &end) != 0;
    return !decoder->has_thread;
}

/* A few bytes can hold all the rows of a plain picture, and libwebp does not stop between them. So
 * a thread decodes it. */
static enum progress decode_ahead(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    if ((decoder->has_thread || start_thread(decoder)) && !thread_ends_soon(decoder))
        return PROGRESS_MORE;
    if (decoder->status == VP8_STATUS_OK)
        return PROGRESS_DONE;
    if (decoder->status == VP8_STATUS_OUT_OF_MEMORY)
        error_set(&reader->error, "there is no memory left to decode it; use a smaller picture");
    else
        refuse_as_damaged(reader);
    return PROGRESS_FAILED;
}

static bool read_row(struct image_reader *reader, void *row)
{
    struct decoder *decoder = reader->decoder;
    const WebPRGBABuffer *picture = &decoder->config.output.u.RGBA;
    const uint8_t *from = picture->rgba + (ptrdiff_t)picture->stride * decoder->next_row++;
    memcpy(row, from, (size_t)reader->size.width * RGBA);
    return true;
}

static void close_decoder(struct image_reader *reader)
{
    struct decoder *decoder = reader->decoder;
    if (decoder->has_thread)
        pthread_detach(decoder->thread);
    release(decoder);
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

static bool read_header(struct image_reader *reader, struct decoder *decoder, int longest_side)
{
    WebPDecoderConfig *config = &decoder->config;
    if (!WebPInitDecoderConfig(config) ||
        WebPGetFeatures(decoder->frame.bytes, decoder->frame.size, &config->input) != VP8_STATUS_OK)
        return refuse_as_damaged(reader);
    struct size size = {config->input.width, config->input.height};
    reader->size = size_within(size, longest_side);
    reader->channels = RGBA;
    config->output.colorspace = MODE_RGBA;
    config->options.use_scaling = !size_equal(size, reader->size);
    config->options.scaled_width = reader->size.width;
    config->options.scaled_height = reader->size.height;
    reader->decoding_bytes += 1.0 * RGBA * reader->size.width * reader->size.height;
    if (config->input.format == LOSSLESS || config->input.has_alpha)
        reader->decoding_bytes += 1.0 * FULL_SIZE_PIXEL_BYTES * size.width * size.height;
    return true;
}

bool image_webp_open(struct image_reader *reader, int longest_side)
{
    struct decoder *decoder = xcalloc(1, sizeof *decoder);
    atomic_init(&decoder->users, 1);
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
    reader->decoding_bytes = (double)length;
    return (find_frame(reader, decoder, length) || refuse_as_damaged(reader)) &&
           read_header(reader, decoder, longest_side);
}
