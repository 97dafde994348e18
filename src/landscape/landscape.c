#include "landscape/landscape.h"

#include <string.h>

#include "base/memory.h"
#include "landscape/cut.h"

enum { HALF_OPAQUE = 128, FAINTEST_LAND = 3 };

static const double USUAL_LUMINANCE = 0.13, LEAST_GAIN = 0.5, MOST_GAIN = 3;
static const double LOWEST_ALTITUDE = -35;
/* A panorama that ends below this altitude needs no transparent pixel to leave room for a sky. */
static const double LOW_TOP = 20;
/* Of the pixels, or of a column's. Rounded corners and pinholes are less than this. */
static const double LEAST_SKY = 0.02;
/* Of the columns, whose sky may reach below the horizon. */
static const double STRAY_COLUMNS = 0.02;

static int count_transparent(const struct picture *picture, int y, int below_alpha)
{
    int count = 0;
    for (int x = 0; x < picture->size.width; x++)
        count += picture_at(picture, x, y)[ALPHA] < below_alpha;
    return count;
}

static bool has_transparent_sky(const struct picture *picture)
{
    struct size size = picture->size;
    double count = 0;
    for (int y = 0; y < size.height; y++)
        count += count_transparent(picture, y, HALF_OPAQUE);
    return count > LEAST_SKY * size.width * size.height ||
           count_transparent(picture, 0, HALF_OPAQUE) > size.width / 2;
}

/* An eraser often leaves an alpha of 1 or 2, which counts as none. */
static int count_empty_rows(const struct picture *picture)
{
    int y = 0;
    while (y < picture->size.height &&
           count_transparent(picture, y, FAINTEST_LAND) == picture->size.width)
        y++;
    return y;
}

/* The row below the column's lowest stretch of sky that has land under it, or 0. */
static int skyline_at(const struct picture *picture, int x)
{
    int skyline = 0;
    for (int y = 0, run = 0; y < picture->size.height; y++) {
        bool is_land = picture_at(picture, x, y)[ALPHA] >= HALF_OPAQUE;
        if (is_land && run > 0 && (run == y || run > LEAST_SKY * picture->size.height))
            skyline = y;
        run = is_land ? 0 : run + 1;
    }
    return skyline;
}

static int horizon_row(const struct picture *picture)
{
    AUTO_FREE int *columns_at = xcalloc(picture->size.height, sizeof *columns_at);
    for (int x = 0; x < picture->size.width; x++)
        columns_at[skyline_at(picture, x)]++;
    int spare = (int)(STRAY_COLUMNS * (picture->size.width - columns_at[0]));
    int y = picture->size.height - 1;
    while (y > 0 && (spare -= columns_at[y]) >= 0)
        y--;
    return y;
}

static float gain_of(const struct picture *picture)
{
    float linear[UINT8_MAX + 1];
    for (int i = 0; i <= UINT8_MAX; i++) {
        float level = (float)i / UINT8_MAX;
        linear[i] = level < 0.04045F ? level / 12.92F : powf((level + 0.055F) / 1.055F, 2.4F);
    }
    double sum = 0;
    int count = 0;
    const uint8_t *end = picture_at(picture, 0, picture->size.height);
    for (const uint8_t *pixel = picture->pixels; pixel < end; pixel += RGBA) {
        if (pixel[ALPHA] <= UINT8_MAX - FAINTEST_LAND)
            continue;
        sum += 0.2126F * linear[pixel[0]] + 0.7152F * linear[pixel[1]] + 0.0722F * linear[pixel[2]];
        count++;
    }
    return count ? (float)clamp(USUAL_LUMINANCE * count / fmax(sum, 1e-9), LEAST_GAIN, MOST_GAIN)
                 : 1;
}

static void keep_rows(struct picture *picture, int first, int end)
{
    picture->size.height = end - first;
    size_t bytes = (size_t)RGBA * picture->size.width * picture->size.height;
    memmove(picture->pixels, picture_at(picture, 0, first), bytes);
    picture->pixels = xrealloc(picture->pixels, bytes);
}

static bool lay_out(struct landscape *landscape, const struct landscape_source *panorama,
                    struct error *error)
{
    struct picture *picture = &landscape->picture;
    float *layout = landscape->layout;
    int empty = count_empty_rows(picture);
    int first = MAX(empty - 1, 0);
    int end = picture->size.height;
    if (panorama) {
        double row_degrees = (panorama->top - panorama->bottom) / end;
        end = (int)fmin(end, ceil((panorama->top - LOWEST_ALTITUDE) / row_degrees));
        layout[0] = (float)panorama->left;
        layout[1] = (float)(panorama->top - end * row_degrees);
        layout[2] = (float)(panorama->top - first * row_degrees);
    } else {
        layout[0] = (float)picture->size.width / (float)(end - first);
        layout[1] = (float)(end - MAX(horizon_row(picture), first)) / (float)(end - first);
    }
    if (empty >= end)
        return fail(error, "all that would be seen of it is transparent; erase only its sky");
    keep_rows(picture, first, end);
    layout[3] = gain_of(picture);
    return true;
}

bool landscape_measure(const char *path, int longest_side, struct size *size, struct error *error)
{
    struct landscape_source source;
    bool ok = landscape_source_read(&source, path, error) &&
              picture_measure(source.picture, longest_side, size, error);
    free(source.picture);
    return ok;
}

bool landscape_read(struct landscape *landscape, const char *path, struct picture_limits limits,
                    struct error *error)
{
    *landscape = (struct landscape){0};
    struct picture *picture = &landscape->picture;
    struct landscape_source source;
    bool is_panorama = landscape_is_panorama(path);
    bool ok = landscape_source_read(&source, path, error) &&
              picture_read(picture, source.picture, limits, error);
    landscape->was_cut =
        ok && !(is_panorama && source.top < LOW_TOP) && !has_transparent_sky(picture);
    ok = ok && (!landscape->was_cut || cut_out_sky(picture, error)) &&
         lay_out(landscape, is_panorama ? &source : NULL, error);
    free(source.picture);
    if (!ok) {
        free(picture->pixels);
        picture->pixels = NULL;
    }
    return ok;
}
