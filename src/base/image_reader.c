#include "base/image_reader.h"

#include <errno.h>
#include <string.h>

bool image_reader_open(struct image_reader *reader, const char *path, struct error *error)
{
    *reader = (struct image_reader){.file = fopen(path, "rbe")};
    if (!reader->file)
        return fail(error, "%s", strerror(errno));

    char magic[4] = "";
    size_t length = fread(magic, 1, sizeof magic, reader->file);
    rewind(reader->file);
    bool png = length == sizeof magic && !memcmp(magic, "\x89PNG", 4);
    if (!png && memcmp(magic, "\xff\xd8", 2) != 0)
        return fail(error, "not a PNG or JPEG picture; convert it to one of those");
    if (!(png ? image_png_open(reader) : image_jpeg_open(reader)))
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

bool image_reader_row(struct image_reader *reader, uint16_t *row, struct error *error)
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
