#include "render/texture.h"

#include <string.h>

#include "base/memory.h"
#include "scene/memory_limit.h"

/* Of the file. A pixel costs more if it is reduced or is a height. */
enum { STEP_PIXELS = 16384, COSTLY_STEP_PIXELS = 8192 };

static bool is_same(const struct texture *a, const struct texture *b)
{
    return !strcmp(a->path, b->path) && a->file.st_size == b->file.st_size &&
           a->file.st_ctim.tv_sec == b->file.st_ctim.tv_sec &&
           a->file.st_ctim.tv_nsec == b->file.st_ctim.tv_nsec &&
           a->sampling.filter == b->sampling.filter &&
           a->sampling.upside_down == b->sampling.upside_down &&
           a->sampling.repeat == b->sampling.repeat && a->height_scale == b->height_scale &&
           a->landscape_stamp == b->landscape_stamp;
}

struct texture *texture_acquire(struct texture_cache *cache, const struct texture_spec *spec,
                                const char *landscape)
{
    struct texture wanted = {.path = xstrdup(landscape ? landscape : spec->path),
                             .sampling = spec->sampling,
                             .height_scale = spec->height_scale,
                             .is_landscape = landscape,
                             .next = cache->first};
    stat(wanted.path, &wanted.file); /* a failure shows when it is loaded */
    if (landscape) {
        wanted.landscape_stamp = landscape_stamp(landscape);
        wanted.sampling.repeat = landscape_is_panorama(landscape);
    }
    struct texture *texture = cache->first;
    while (texture && !is_same(texture, &wanted))
        texture = texture->next;
    if (texture) {
        free(wanted.path);
    } else {
        texture = cache->first = xcalloc(1, sizeof *texture);
        *texture = wanted;
    }
    texture->users++;
    return texture;
}

static GLenum format_of(const struct image *image)
{
    static const GLenum formats[] = {[1] = GL_LUMINANCE, [2] = GL_LUMINANCE_ALPHA, [4] = GL_RGBA};
    return formats[image->channels];
}

static void fill_with_grey(struct texture *texture)
{
    static const uint8_t grey[] = {128, 128, 128, 255};
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, format_of(&texture->image), GL_UNSIGNED_BYTE,
                    grey);
    texture->rows_loaded = texture->image.size.height;
}

static bool open_image(const struct texture_cache *cache, const struct texture *texture,
                       struct image *image, struct error *error)
{
    if (!image_open(image, texture->path, cache->longest_side, error))
        return false;
    if (texture->height_scale > 0)
        image_read_as_height_map(image, texture->height_scale);
    return true;
}

static double bytes_of(const struct texture *texture, const struct image *image)
{
    return texture_bytes(image->size, image->channels, DEPTH_BYTE, texture->sampling);
}

static void set_size_uniform(struct texture *texture, const struct image *image)
{
    struct size size = image_upright_size(image);
    texture->size_uniform[0] = (float)size.width;
    texture->size_uniform[1] = (float)size.height;
    texture->size_uniform[2] = 1;
}

/* How much of it will be cropped off is not known yet. */
static bool measure_landscape(const struct texture_cache *cache, struct texture *texture,
                              struct error *error)
{
    struct size size;
    if (!landscape_measure(texture->path, cache->longest_side, &size, error))
        return fail(error, "%s: %s", texture->path, error->text);
    texture->bytes = texture_bytes(size, RGBA, DEPTH_BYTE, texture->sampling);
    return true;
}

bool texture_measure(const struct texture_cache *cache, struct texture *texture,
                     struct error *error)
{
    if (texture->bytes > 0)
        return true;
    if (texture->is_landscape)
        return measure_landscape(cache, texture, error);
    struct image image;
    bool ok = open_image(cache, texture, &image, error);
    if (ok) {
        texture->bytes = bytes_of(texture, &image);
        texture->decoding_bytes = image.reader.decoding_bytes;
        set_size_uniform(texture, &image);
    }
    image_close(&image);
    return ok || fail(error, "%s: %s", texture->path, error->text);
}

/* Mesa puts these in the memory that it allocated with level 0. glGenerateMipmap is not used,
 * because for grey textures VC4 runs it on the processor, and for others it compiles a shader. */
static void define_mipmaps(const struct texture *texture)
{
    struct size size = image_upright_size(&texture->image);
    GLenum format = format_of(&texture->image);
    for (int level = 1; level < texture->bands.level_count; level++) {
        size = mipmap_half(size);
        glTexImage2D(GL_TEXTURE_2D, level, (GLint)format, size.width, size.height, 0, format,
                     GL_UNSIGNED_BYTE, NULL);
    }
}

/* A file's first row is its top, and GL's is its bottom. */
static void start_bands(struct texture *texture)
{
    const struct image *image = &texture->image;
    struct orientation orientation = image->reader.orientation;
    orientation.flips_down ^= !texture->sampling.upside_down;
    bands_init(&texture->bands, image->size, image->channels, orientation,
               texture->sampling.filter == FILTER_MIPMAP);
    define_mipmaps(texture);
}

/* Opens the texture's image once a thread has made it. */
static enum progress open_landscape(const struct texture_cache *cache, struct texture *texture,
                                    struct error *error)
{
    struct landscape landscape = {.picture.size = {1, 1}, .layout = {1, 0, 1, 1}};
    if (cache->most_pixels) {
        landscape.picture.pixels = memset(xcalloc(1, RGBA), 128, RGBA);
    } else {
        if (!texture->job)
            texture->job = landscape_job_start(
                texture->path, (struct picture_limits){cache->longest_side,
                                                       memory_limit((struct memory_setting){0})});
        enum progress progress = landscape_job_poll(texture->job, &landscape, error);
        if (progress != PROGRESS_DONE)
            return progress;
        landscape_job_destroy(texture->job);
        texture->job = NULL;
    }
    memcpy(texture->layout, landscape.layout, sizeof texture->layout);
    image_open_pixels(&texture->image, landscape.picture.pixels, landscape.picture.size);
    return PROGRESS_DONE;
}

/* For a landscape that is still being read, it succeeds and leaves the id 0. */
static bool start(const struct texture_cache *cache, struct texture *texture, struct error *error)
{
    struct image *image = &texture->image;
    if (texture->is_landscape) {
        enum progress progress = open_landscape(cache, texture, error);
        if (progress != PROGRESS_DONE)
            return progress == PROGRESS_MORE;
    } else if (!open_image(cache, texture, image, error)) {
        return false;
    }
    if (bytes_of(texture, image) > texture->bytes ||
        image->reader.decoding_bytes > texture->decoding_bytes)
        return fail(error, "it changed while it was being read; try again");
    bool is_grey = cache->most_pixels &&
                   image->reader.size.width * image->reader.size.height > cache->most_pixels;
    struct size size = image_upright_size(image);
    texture->id = texture_allocate(is_grey ? (struct size){1, 1} : size, format_of(image),
                                   DEPTH_BYTE, texture->sampling, error);
    if (texture->id && texture->is_landscape)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    if (texture->id && is_grey)
        fill_with_grey(texture);
    else if (texture->id)
        start_bands(texture);
    set_size_uniform(texture, image);
    return texture->id;
}

static void upload(const struct band *band, void *image)
{
    struct rect place = band->place;
    glTexSubImage2D(GL_TEXTURE_2D, band->level, place.x, place.y, place.size.width,
                    place.size.height, format_of(image), GL_UNSIGNED_BYTE, band->pixels);
}

static bool load_band(struct texture *texture, struct error *error)
{
    struct image *image = &texture->image;
    enum progress decoding = image_reader_decode_ahead(&image->reader, error);
    if (decoding != PROGRESS_DONE)
        return decoding == PROGRESS_MORE;
    double row_pixels =
        1.0 * image->reader.size.width * image->reader.size.height / image->size.height;
    int rows_left = image->size.height - texture->rows_loaded;
    bool is_costly = image->heights || !size_equal(image->size, image->reader.size);
    int rows =
        (int)clamp((is_costly ? COSTLY_STEP_PIXELS : STEP_PIXELS) / row_pixels, 1, rows_left);
    glBindTexture(GL_TEXTURE_2D, texture->id);
    for (int y = 0; y < rows; y++) {
        if (!image_next_row(image, bands_next_row(&texture->bands), error))
            return false;
        bands_add_row(&texture->bands, upload, image);
    }
    texture->rows_loaded += rows;
    return true;
}

static void unload(struct texture *texture)
{
    glDeleteTextures(1, &texture->id);
    texture->id = 0;
    texture->rows_loaded = 0;
    landscape_job_destroy(texture->job);
    texture->job = NULL;
    bands_finish(&texture->bands);
    image_close(&texture->image);
}

enum progress texture_load(const struct texture_cache *cache, struct texture *texture,
                           struct error *error)
{
    if (texture->id && texture->rows_loaded == texture->image.size.height)
        return PROGRESS_DONE;
    if (!(texture->id ? load_band(texture, error) : start(cache, texture, error))) {
        error_set(error, "%s: %s", texture->path, error->text);
        unload(texture); /* a scene that reads only its size may keep it for another try */
        return PROGRESS_FAILED;
    }
    if (!texture->id || texture->rows_loaded < texture->image.size.height)
        return PROGRESS_MORE;
    bands_finish(&texture->bands);
    image_close(&texture->image);
    return PROGRESS_DONE;
}

void texture_release(struct texture_cache *cache, struct texture *texture)
{
    if (!texture || --texture->users > 0)
        return;
    struct texture **link = &cache->first;
    while (*link != texture)
        link = &(*link)->next;
    *link = texture->next;
    unload(texture);
    free(texture->path);
    free(texture);
}
