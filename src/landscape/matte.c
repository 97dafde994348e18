#include "landscape/matte.h"

#include <string.h>

#include "base/memory.h"

/* In cells. */
enum {
    MARGIN = 7,      /* between the open sky and the land's edge, at most */
    DARK_RADIUS = 4, /* within which thin twigs are taken to be as dark as the darkest land */
    GAP_REACH = 5,   /* half of the foliage between one gap and the next, at most */
    SMALL_GAP = 6,   /* an area */
};

/* In levels. */
static const float LEAST_TOLERANCE = 4, MOST_TOLERANCE = 10, NOISE_MARGIN = 2.5F;
static const float HALO = 10;  /* that sharpening adds to the sky beside dark land */
static const float PALER = 14; /* than the sky in every colour, as snow or a white wall is */
static const float LEAST_DARK = 45;

/* Shares of the contrast of the darkest land nearby. */
static const float GAP_CONTRAST = 0.25F, TWIG_CONTRAST = 0.6F;
static const float OPAQUE_CONTRAST = 0.85F; /* of the greatest among a pixel's neighbours */
static const double WINDOW_FILL = 0.85;     /* of the rectangle round it */

enum label { LAND, SKY, LIKE_SKY, VISITED };

struct matte {
    struct picture *picture;
    const struct sky_map *map;
    struct size size;    /* of the rows that may have sky */
    float tolerance;     /* a pixel that is nearer than this to the sky's colour is all sky */
    uint8_t *contrast;   /* each pixel's distance from the sky's colour */
    uint8_t *labels;     /* of the pixels */
    float *dark, *paler; /* for each cell, how much darker and paler than the sky it gets nearby */
    struct region region;
};

static int cell_of(const struct matte *matte, int x, int y)
{
    return y / matte->map->cell_side * matte->map->size.width + x / matte->map->cell_side;
}

static struct colour colour_at(const struct matte *matte, int x, int y)
{
    const uint8_t *pixel = picture_at(matte->picture, x, y);
    return (struct colour){{pixel[0], pixel[1], pixel[2]}};
}

static void measure_extremes(struct matte *matte)
{
    const struct sky_map *map = matte->map;
    double noise = 0;
    int samples = 0;
    for (int y = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++) {
            int cell = cell_of(matte, x, y);
            struct colour sky = map->sky[cell];
            struct colour seen = colour_at(matte, x, y);
            if (map->cells[cell] == CELL_SKY) {
                noise += colour_distance(seen, sky);
                samples++;
            } else if (map->cells[cell] == CELL_LAND) {
                float paler = UINT8_MAX;
                for (int c = 0; c < COLOURS; c++)
                    paler = MIN(paler, seen.levels[c] - sky.levels[c]);
                matte->paler[cell] += MAX(paler, 0) / (float)(map->cell_side * map->cell_side);
                if (colour_luma(seen) < colour_luma(sky))
                    matte->dark[cell] = MAX(matte->dark[cell], colour_distance(seen, sky));
            }
        }
    }
    matte->tolerance =
        (float)clamp(NOISE_MARGIN * noise / MAX(samples, 1), LEAST_TOLERANCE, MOST_TOLERANCE);
    grid_dilate(matte->paler, map->size, 2);
    grid_dilate(matte->dark, map->size, DARK_RADIUS);
    grid_blur(matte->dark, map->size, DARK_RADIUS / 2);
}

static void measure_contrast(struct matte *matte)
{
    for (int y = 0, i = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++, i++) {
            int cell = cell_of(matte, x, y);
            if (matte->map->cells[cell] != CELL_LAND) {
                matte->labels[i] = SKY;
                continue;
            }
            struct colour sky = matte->map->sky[cell];
            struct colour seen = colour_at(matte, x, y);
            float contrast = colour_distance(seen, sky);
            if (matte->dark[cell] > LEAST_DARK && matte->paler[cell] < PALER)
                contrast -= MAX(0, MIN(colour_luma(seen) - colour_luma(sky), HALO));
            matte->contrast[i] = (uint8_t)MAX(contrast, 0);
        }
    }
}

static bool touches_sky(const struct matte *matte, int i)
{
    int width = matte->size.width;
    const uint8_t *label = matte->labels + i;
    return (i % width > 0 && label[-1] == SKY) || (i % width < width - 1 && label[1] == SKY) ||
           (i >= width && label[-width] == SKY) ||
           (i + width < grid_count(matte->size) && label[width] == SKY);
}

/* The margin keeps the sky from running far into land of the same colour. */
static void grow_to_edges(struct matte *matte)
{
    AUTO_FREE uint8_t *distances = grid_distances(matte->map->cells, matte->map->size, CELL_SKY);
    for (int y = 0, i = 0; y < matte->size.height; y++)
        for (int x = 0; x < matte->size.width; x++, i++)
            if (matte->labels[i] == LAND && (float)matte->contrast[i] <= matte->tolerance &&
                distances[cell_of(matte, x, y)] <= MARGIN * GRID_STEP)
                matte->labels[i] = LIKE_SKY;
    for (int i = 0; i < grid_count(matte->size); i++)
        if (matte->labels[i] == LIKE_SKY && touches_sky(matte, i))
            region_fill(&matte->region, matte->labels, matte->size, i, SKY);
}

/* A large gap shows the very colour of the sky, and is not a window's rectangle. */
static bool is_gap(const struct matte *matte)
{
    const struct region *region = &matte->region;
    int side = matte->map->cell_side;
    if (region->count < SMALL_GAP * side * side)
        return true;
    int clear = 0;
    bool is_open = false;
    for (int i = 0; i < region->count; i++) {
        clear += (float)matte->contrast[region->cells[i]] <= 2 * matte->tolerance;
        is_open = is_open || touches_sky(matte, region->cells[i]);
    }
    return clear > region->count / 8 &&
           (is_open || region->count < WINDOW_FILL * grid_count(region->bounds.size));
}

static void mark_gaps(struct matte *matte)
{
    for (int y = 0, i = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++, i++) {
            int cell = cell_of(matte, x, y);
            if (matte->labels[i] != SKY)
                matte->labels[i] =
                    matte->dark[cell] > LEAST_DARK && matte->paler[cell] < PALER &&
                            (float)matte->contrast[i] < GAP_CONTRAST * matte->dark[cell]
                        ? VISITED
                        : LAND;
        }
    }
    for (int i = 0; i < grid_count(matte->size); i++) {
        if (matte->labels[i] != VISITED)
            continue;
        region_fill(&matte->region, matte->labels, matte->size, i, LIKE_SKY);
        if (!is_gap(matte))
            region_relabel(&matte->region, matte->labels, LAND);
    }
}

/* The sky between leaves and branches: gaps that lead from one to the next to the open sky. */
static void add_gaps(struct matte *matte)
{
    const struct sky_map *map = matte->map;
    mark_gaps(matte);
    AUTO_FREE uint8_t *cells = xcalloc(grid_count(map->size), 1);
    for (int y = 0, i = 0; y < matte->size.height; y++)
        for (int x = 0; x < matte->size.width; x++, i++)
            if (matte->labels[i] != LAND)
                cells[cell_of(matte, x, y)] = LIKE_SKY;
    AUTO_FREE uint8_t *distances = grid_distances(cells, map->size, LIKE_SKY);
    for (int i = 0; i < grid_count(map->size); i++)
        cells[i] = distances[i] <= GAP_REACH * GRID_STEP ? LIKE_SKY : LAND;
    for (int i = 0; i < grid_count(map->size); i++)
        if (cells[i] == LIKE_SKY && map->cells[i] == CELL_SKY)
            region_fill(&matte->region, cells, map->size, i, SKY);
    for (int y = 0, i = 0; y < matte->size.height; y++)
        for (int x = 0; x < matte->size.width; x++, i++)
            if (matte->labels[i] == LIKE_SKY && cells[cell_of(matte, x, y)] == SKY)
                matte->labels[i] = SKY;
}

static int greatest_contrast(const struct matte *matte, int x, int y, int radius)
{
    int greatest = 0;
    for (int row = MAX(y - radius, 0); row <= MIN(y + radius, matte->size.height - 1); row++) {
        const uint8_t *contrast = matte->contrast + (ptrdiff_t)row * matte->size.width;
        for (int column = MAX(x - radius, 0); column <= MIN(x + radius, matte->size.width - 1);
             column++)
            greatest = MAX(greatest, contrast[column]);
    }
    return greatest;
}

/* A pixel at an edge is a mix of the sky and of the land beside it. `depth` is its distance from
 * the sky, in pixels. */
static float alpha_at(const struct matte *matte, int x, int y, float depth, int edge_width)
{
    float contrast = (float)matte->contrast[y * matte->size.width + x] - matte->tolerance;
    float inland = (float)smoothstep(edge_width, 2 * edge_width, depth);
    if (contrast <= 0)
        return inland;
    int cell = cell_of(matte, x, y);
    float full = OPAQUE_CONTRAST * (float)greatest_contrast(matte, x, y, edge_width);
    if (matte->paler[cell] < PALER)
        full = MAX(full, TWIG_CONTRAST * matte->dark[cell]);
    float alpha = MIN(1, contrast / MAX(full - matte->tolerance, 1));
    return alpha + (1 - alpha) * inland;
}

static void unmix(uint8_t *pixel, struct colour sky, float alpha)
{
    pixel[ALPHA] = (uint8_t)(alpha * UINT8_MAX + 0.5F);
    for (int c = 0; c < COLOURS; c++) {
        float own = (float)pixel[c] - (1 - alpha) * sky.levels[c] + 0.5F;
        pixel[c] = (uint8_t)MAX(0, MIN(own, pixel[ALPHA]));
    }
}

static void write_alpha(struct matte *matte)
{
    AUTO_FREE uint8_t *depths = grid_distances(matte->labels, matte->size, SKY);
    int edge_width = MAX(2, (matte->map->cell_side + 1) / 2);
    for (int y = 0, i = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++, i++) {
            uint8_t *pixel = picture_at(matte->picture, x, y);
            if (!depths[i] && !matte->contrast[i])
                memset(pixel, 0, RGBA);
            else if (depths[i] < 2 * edge_width * GRID_STEP)
                unmix(pixel, matte->map->sky[cell_of(matte, x, y)],
                      alpha_at(matte, x, y, (float)depths[i] / GRID_STEP, edge_width));
        }
    }
}

/* Faint or pale scraps that touch no land are noise in the sky. A dark one is a leaf. */
static void remove_specks(struct matte *matte)
{
    uint8_t *pixels = matte->picture->pixels;
    int count = grid_count(matte->size);
    for (int i = 0; i < count; i++)
        matte->labels[i] = pixels[(size_t)i * RGBA + ALPHA] ? LAND : SKY;
    const struct region *region = &matte->region;
    for (int i = 0; i < count; i++) {
        if (matte->labels[i] != LAND)
            continue;
        region_fill(&matte->region, matte->labels, matte->size, i, VISITED);
        bool is_kept = region->bounds.y + region->bounds.size.height == matte->size.height;
        for (int j = 0; !is_kept && j < region->count; j++) {
            int at = region->cells[j];
            int cell = cell_of(matte, at % matte->size.width, at / matte->size.width);
            is_kept = matte->dark[cell] > LEAST_DARK && (float)matte->contrast[at] > LEAST_DARK / 2;
        }
        for (int j = 0; !is_kept && j < region->count; j++)
            memset(pixels + (size_t)region->cells[j] * RGBA, 0, RGBA);
    }
}

void matte_apply(struct picture *picture, const struct sky_map *map)
{
    int rows = MIN((map->lowest_row + 2 * MARGIN) * map->cell_side, picture->size.height);
    struct matte matte = {picture, map, .size = {picture->size.width, rows}};
    matte.contrast = xcalloc(grid_count(matte.size), 1);
    matte.labels = xcalloc(grid_count(matte.size), 1);
    matte.dark = xcalloc(grid_count(map->size), sizeof *matte.dark);
    matte.paler = xcalloc(grid_count(map->size), sizeof *matte.paler);
    measure_extremes(&matte);
    measure_contrast(&matte);
    grow_to_edges(&matte);
    add_gaps(&matte);
    write_alpha(&matte);
    remove_specks(&matte);
    free(matte.contrast);
    free(matte.labels);
    free(matte.dark);
    free(matte.paler);
    free(matte.region.cells);
}
