#include "image/reader.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "image/advice.h"

/* By its first bytes, because phones and browsers often give a file the wrong ending. */
static bool open_decoder(struct image_reader *reader, const char *path, int longest_side)
{
    char magic[12] = "";
    size_t length = fread(magic, 1, sizeof magic, reader->file);
    if (fseek(reader->file, 0, SEEK_SET) < 0)
        return fail(&reader->error, "%s", strerror(errno));
    if (!memcmp(magic, "\x89PNG", 4))
        return image_png_open(reader);
    if (!memcmp(magic, "\xff\xd8", 2))
        return image_jpeg_open(reader);
    if (length == sizeof magic && !memcmp(magic, "RIFF", 4) && !memcmp(magic + 8, "WEBP", 4))
        return image_webp_open(reader, longest_side);
    AUTO_FREE char *advice = image_advice_for(basename(path), !memcmp(magic + 4, "ftyphe", 6) ||
                                                                  !memcmp(magic + 4, "ftypmif", 7));
    return fail(&reader->error, "%s", advice);
}

bool image_reader_open(struct image_reader *reader, const char *path, int longest_side,
                       struct error *error)
{
    *reader = (struct image_reader){.file = fopen(path, "rbe")};
    if (!reader->file)
        return fail(error, "%s", strerror(errno));
    if (!open_decoder(reader, path, longest_side))
        return fail(error, "%s", reader->error.text);
    if (MAX(reader->size.width, reader->size.height) > IMAGE_SIDE_LIMIT)
        return fail(error, "wider or taller than the limit of %d pixels", IMAGE_SIDE_LIMIT);
    return true;
}

enum progress image_reader_decode_ahead(struct image_reader *reader, struct error *error)
{
    enum progress progress = reader->decode_ahead ? reader->decode_ahead(reader) : PROGRESS_DONE;
    if (progress == PROGRESS_DONE)
        reader->decode_ahead = NULL;
    else if (progress == PROGRESS_FAILED)
        *error = reader->error;
    return progress;
}

bool image_reader_row(struct image_reader *reader, void *row, struct error *error)
{
    while (reader->decode_ahead)
        if (image_reader_decode_ahead(reader, error) == PROGRESS_FAILED)
            return false;
    return reader->read_row(reader, row) || fail(error, "%s", reader->error.text);
}

void image_reader_close(struct image_reader *reader)
{
    if (reader->close)
        reader->close(reader);
    if (reader->file)
        fclose(reader->file);
    reader->close = NULL;
    reader->file = NULL;
}
