/* Picture files: each gives all its rows, turned to lie within the picture, or a message. The
 * decoders themselves are not instrumented, so this searches mostly our own code round them. */
#include "fuzz.h"

#include "base/memory.h"
#include "image/image.h"

enum { LONGEST_SIDE = 24, MOST_PIXELS = 1 << 16, MOST_BYTES = 1 << 20 };

static void read_rows(struct image *image, struct error *error)
{
    struct size size = image->size;
    AUTO_FREE uint8_t *rows = xcalloc((size_t)size.width * size.height, image->channels);
    AUTO_FREE uint8_t *turned = xcalloc((size_t)size.width * size.height, image->channels);
    for (int y = 0; y < size.height; y++) {
        if (!image_next_row(image, rows + (size_t)y * size.width * image->channels, error)) {
            require_message(error->text);
            return;
        }
    }
    orientation_apply(image->reader.orientation, rows, size, image->channels, turned);
    struct rect whole =
        orientation_place(image->reader.orientation, (struct rect){0, 0, size}, size);
    require(rect_equal(whole, (struct rect){0, 0, image_upright_size(image)}));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *path = fuzz_file("picture", data, size);
    struct image image;
    struct error error = {""};
    if (!image_open(&image, path, LONGEST_SIDE, &error)) {
        require_message(error.text);
    } else if ((int64_t)image.reader.size.width * image.reader.size.height <= MOST_PIXELS &&
               image.reader.decoding_bytes <= MOST_BYTES) {
        require(MAX(image.size.width, image.size.height) <= LONGEST_SIDE);
        read_rows(&image, &error);
    }
    image_close(&image);
    return 0;
}
