#include "image/orientation.h"

#include <libexif/exif-data.h>
#include <string.h>

#include "base/buffer.h"

enum { EXIF_LIMIT = 1 << 16 };

struct orientation orientation_from_exif(const uint8_t *data, size_t length)
{
    static const char header[] = "Exif\0"; /* and its own NUL */
    static const struct orientation by_number[] = {
        [2] = {false, true, false}, [3] = {false, true, true}, [4] = {false, false, true},
        [5] = {true, false, false}, [6] = {true, true, false}, [7] = {true, true, true},
        [8] = {true, false, true}};
    struct buffer block = {0};
    if (length < sizeof header || memcmp(data, header, sizeof header) != 0)
        buffer_add(&block, header, sizeof header);
    buffer_add(&block, data, MIN(length, EXIF_LIMIT));
    ExifData *exif = exif_data_new_from_data((const uint8_t *)block.data, block.length);
    const ExifEntry *entry =
        exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : NULL;
    int number = entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2
                     ? exif_get_short(entry->data, exif_data_get_byte_order(exif))
                     : 0;
    exif_data_unref(exif);
    buffer_finish(&block);
    return by_number[number < COUNT(by_number) ? number : 0];
}

struct rect orientation_place(struct orientation orientation, struct rect part, struct size stored)
{
    if (orientation.transposes) {
        part = (struct rect){part.y, part.x, size_rotated(part.size, 90)};
        stored = size_rotated(stored, 90);
    }
    if (orientation.flips_across)
        part.x = stored.width - part.x - part.size.width;
    if (orientation.flips_down)
        part.y = stored.height - part.y - part.size.height;
    return part;
}

void orientation_apply(struct orientation orientation, const uint8_t *from, struct size stored,
                       int channels, uint8_t *to)
{
    ptrdiff_t width = orientation.transposes ? stored.height : stored.width;
    ptrdiff_t across = orientation.flips_across ? -channels : channels;
    ptrdiff_t down = (orientation.flips_down ? -width : width) * channels;
    ptrdiff_t step = orientation.transposes ? down : across;
    size_t stride = (size_t)stored.width * channels;
    for (int y = 0; y < stored.height; y++, from += stride) {
        struct rect first = orientation_place(orientation, (struct rect){0, y, {1, 1}}, stored);
        uint8_t *start = to + (first.y * width + first.x) * channels;
        if (step == channels)
            memcpy(start, from, stride);
        for (ptrdiff_t x = 0; step != channels && x < stored.width; x++)
            memcpy(start + x * step, from + x * channels, channels);
    }
}
