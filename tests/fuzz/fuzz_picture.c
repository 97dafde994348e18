/* Picture files: each gives all its rows and mipmaps, turned to lie within the picture, or a
 * message. The decoders themselves are not instrumented, so this searches mostly our own code round
 * them. */
#include "fuzz.h"

#include "base/memory.h"
#include "image/bands.h"
#include "image/image.h"
#include "landscape/landscape.h"

enum { LONGEST_SIDE = 24, MOST_PIXELS = 1 << 16, MOST_BYTES = 1 << 20 };

struct upright {
    struct size size;
    int pixels; /* of level 0, so far */
    bool has_last_mipmap;
};

static void take(const struct band *band, void *context)
{
    struct upright *upright = context;
    struct size size = upright->size;
    for (int i = 0; i < band->level; i++)
        size = mipmap_half(size);
    struct rect place = band->place;
    require(place.x >= 0 && place.x + place.size.width <= size.width);
    require(place.y >= 0 && place.y + place.size.height <= size.height);
    upright->pixels += band->level ? 0 : place.size.width * place.size.height;
    upright->has_last_mipmap |= size.width * size.height == 1;
}

static void read_rows(struct image *image, struct error *error)
{
    struct upright upright = {.size = image_upright_size(image)};
    struct bands bands;
    bands_init(&bands, image->size, image->channels, image->reader.orientation, true);
    int y = 0;
    for (; y < image->size.height && image_next_row(image, bands_next_row(&bands), error); y++)
        bands_add_row(&bands, take, &upright);
    bands_finish(&bands);
    if (y < image->size.height)
        require_message(error->text);
    else
        require(upright.pixels == image->size.width * y && upright.has_last_mipmap);
}

static void read_as_landscape(const char *path)
{
    struct landscape landscape;
    struct error error = {""};
    if (!landscape_read(&landscape, path, (struct picture_limits){2 * LONGEST_SIDE, MOST_BYTES},
                        &error))
        require_message(error.text);
    for (int i = 0; i < COUNT(landscape.layout); i++)
        require(isfinite(landscape.layout[i]));
    free(landscape.picture.pixels);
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
        read_as_landscape(path);
    }
    image_close(&image);
    return 0;
}
