#include "landscape/matte.h"

#include <string.h>

#include "base/memory.h"

/* In cells. */
enum {
    MARGIN = 7,        /* between the open sky and the land's edge, at most */
    NEARBY = 4,        /* within which thin twigs are taken to be as dark as the darkest land */
    GAP_REACH = 4,     /* half of the foliage between one gap and the next, at most */
    THICKET_DEPTH = 6, /* how far into twigs a blue sky still shows */
    SMALL_GAP = 6,     /* an area */
};

/* In levels. */
static const float LEAST_TOLERANCE = 4, MOST_TOLERANCE = 14, NOISE_MARGIN = 2.5F;
static const float HALO = 12; /* that sharpening adds to the sky beside dark land */
static const float PALE = 16; /* more than the sky, as snow or a white wall is */
static const float LEAST_DARK = 45, LEAF = 25; /* less than the sky */

/* Shares of the contrast of the darkest land nearby. */
static const float GAP_CONTRAST = 0.25F, CLEAR_CONTRAST = 0.1F, SOLID_CONTRAST = 0.6F;
static const float TWIG_DARKNESS = 0.7F;    /* a share of the sky's light */
static const float OPAQUE_CONTRAST = 0.85F; /* of the greatest among a pixel's neighbours */
static const float FOLIAGE_CONTRAST = 0.3F, THICKET_CONTRAST = 0.45F; /* means of the land nearby */
/* Levels by which land that darkens the sky may tint it: some, and more for each level darker. */
static const float TINT = 4, TINT_GAIN = 0.2F;
/* An edge is vague unless it gains so many levels at once, and this share of what it gains
 * within two cells. */
static const float LEAST_STEP = 5, SHARPNESS = 0.5F;
static const double WINDOW_FILL = 0.85; /* of the rectangle round it */

enum label { LAND, SKY, LIKE_SKY, VISITED };

static int cell_of(const struct matte *matte, int x, int y)
{
    return matte->cell_along[y] * matte->map->size.width + matte->cell_along[x];
}

static struct colour colour_at(const struct matte *matte, int x, int y)
{
    const uint8_t *pixel = picture_at(matte->picture, x, y);
    return (struct colour){{pixel[0], pixel[1], pixel[2]}};
}

/* Not just brighter, as a sunlit leaf may be, but at least as blue. */
static float paleness(struct colour seen, struct colour sky)
{
    return seen.levels[2] < sky.levels[2] - PALE ? 0 : MAX(colour_luma(seen) - colour_luma(sky), 0);
}

static void measure_land(struct matte *matte)
{
    const struct sky_map *map = matte->map;
    for (int y = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++) {
            int cell = cell_of(matte, x, y);
            if (map->cells[cell] == CELL_LAND &&
                colour_luma(colour_at(matte, x, y)) < colour_luma(map->sky[cell]))
                matte->dark[cell] = fmaxf(matte->dark[cell],
                                          colour_distance(colour_at(matte, x, y), map->sky[cell]));
        }
    }
    for (int i = 0; i < grid_count(map->size); i++) {
        if (map->cells[i] == CELL_LAND) {
            matte->pale[i] = paleness(map->seen[i], map->sky[i]);
            matte->usual[i] = colour_distance(map->seen[i], map->sky[i]);
        }
    }
    grid_dilate(matte->pale, map->size, NEARBY);
    grid_dilate(matte->dark, map->size, NEARBY);
    grid_blur(matte->dark, map->size, NEARBY / 2);
    grid_blur(matte->usual, map->size, NEARBY);
}

/* From one pixel in each cell of the open sky. */
static float measure_tolerance(const struct matte *matte)
{
    double noise = 0;
    int samples = 0;
    for (int y = 0; y < matte->size.height; y += matte->map->cell_side) {
        for (int x = 0; x < matte->size.width; x += matte->map->cell_side) {
            int cell = cell_of(matte, x, y);
            if (matte->map->cells[cell] == CELL_SKY) {
                noise += colour_distance(colour_at(matte, x, y), matte->map->sky[cell]);
                samples++;
            }
        }
    }
    return (float)clamp(NOISE_MARGIN * noise / MAX(samples, 1), LEAST_TOLERANCE, MOST_TOLERANCE);
}

/* Here, what is nearly the sky's colour is a mix of it and the land. Beside snow or a white wall,
 * that holds only for a blue sky. */
static bool is_by_dark_land(const struct matte *matte, int cell)
{
    return matte->dark[cell] > LEAST_DARK &&
           (matte->pale[cell] < PALE || colour_is_blue(matte->map->sky[cell]));
}

static bool is_among_twigs(const struct matte *matte, int cell)
{
    return matte->usual[cell] < FOLIAGE_CONTRAST * matte->dark[cell];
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
            if (is_by_dark_land(matte, cell))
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

/* In pixels, where the picture is in focus. */
static int edge_width_of(const struct matte *matte)
{
    return MAX(2, (matte->map->cell_side + 1) / 2);
}

struct range {
    float least, greatest;
};

static struct range contrast_round(const struct matte *matte, int x, int y, int radius)
{
    int least = UINT8_MAX;
    int greatest = 0;
    for (int row = MAX(y - radius, 0); row <= MIN(y + radius, matte->size.height - 1); row++) {
        const uint8_t *contrast = matte->contrast + (ptrdiff_t)row * matte->size.width;
        for (int column = MAX(x - radius, 0); column <= MIN(x + radius, matte->size.width - 1);
             column++) {
            least = MIN(least, contrast[column]);
            greatest = MAX(greatest, contrast[column]);
        }
    }
    return (struct range){(float)least, (float)greatest};
}

/* Twigs and leaves darken the sky unevenly, and keep its hue. A far hill is even. */
static bool is_sky_behind_twigs(const struct matte *matte, int x, int y)
{
    struct colour seen = colour_at(matte, x, y);
    struct colour sky = matte->map->sky[cell_of(matte, x, y)];
    float darkening = colour_luma(sky) - colour_luma(seen);
    float kept = colour_luma(seen) / fmaxf(colour_luma(sky), 1);
    for (int c = 0; c < COLOURS; c++)
        sky.levels[c] *= kept;
    if (colour_distance(seen, sky) > TINT + TINT_GAIN * fmaxf(darkening, 0))
        return false;
    struct range range = contrast_round(matte, x, y, edge_width_of(matte));
    return range.greatest - range.least > 2 * matte->tolerance;
}

/* Whether it could be mostly sky, with a little of the dark land that is near it. */
static bool is_shaded_sky(const struct matte *matte, int x, int y)
{
    int cell = cell_of(matte, x, y);
    float contrast = matte->contrast[y * matte->size.width + x];
    if (contrast <= matte->tolerance)
        return true;
    if (!is_by_dark_land(matte, cell) || contrast > GAP_CONTRAST * matte->dark[cell])
        return false;
    return is_sky_behind_twigs(matte, x, y);
}

/* A gap shows the very colour of the sky somewhere. A small one lies amid dark land, and a large
 * one is not a window's rectangle. */
static bool is_gap(const struct matte *matte)
{
    const struct region *region = &matte->region;
    int first = region->cells[0];
    int cell = cell_of(matte, first % matte->size.width, first / matte->size.width);
    float clear_contrast = fmaxf(matte->tolerance, CLEAR_CONTRAST * matte->dark[cell]);
    int clear = 0;
    bool is_open = false;
    for (int i = 0; i < region->count; i++) {
        clear += (float)matte->contrast[region->cells[i]] <= clear_contrast;
        is_open = is_open || touches_sky(matte, region->cells[i]);
    }
    int side = matte->map->cell_side;
    if (region->count < SMALL_GAP * side * side)
        return is_by_dark_land(matte, cell) &&
               (is_open || clear > (is_among_twigs(matte, cell) ? region->count / 4 : 0));
    return clear > region->count / 5 &&
           (is_open || region->count < WINDOW_FILL * grid_count(region->bounds.size));
}

static void mark_gaps(struct matte *matte)
{
    for (int y = 0, i = 0; y < matte->size.height; y++)
        for (int x = 0; x < matte->size.width; x++, i++)
            if (matte->labels[i] != SKY)
                matte->labels[i] = is_shaded_sky(matte, x, y) ? VISITED : LAND;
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

/* The contrast that a pixel would have if land covered it. No pixel of a thin twig shows that. */
static float darkness_of_land(const struct matte *matte, int cell)
{
    float solid = SOLID_CONTRAST * matte->dark[cell];
    float twig = fmaxf(matte->dark[cell], TWIG_DARKNESS * colour_luma(matte->map->sky[cell]));
    return (float)mix(
        twig, solid,
        smoothstep(0.5, 1.5, matte->usual[cell] / (FOLIAGE_CONTRAST * matte->dark[cell])));
}

/* From 0 at the land's edge to 1 where it is solid. `depth` is the distance from the sky, in
 * pixels. A blue sky shows through a thicket in which no pixel is clear. */
static float solidity_at(const struct matte *matte, int x, int y, float depth)
{
    int cell = cell_of(matte, x, y);
    bool is_thicket = colour_is_blue(matte->map->sky[cell]) && is_by_dark_land(matte, cell) &&
                      matte->usual[cell] < THICKET_CONTRAST * matte->dark[cell] &&
                      is_sky_behind_twigs(matte, x, y);
    int width = is_thicket ? THICKET_DEPTH / 2 * matte->map->cell_side : edge_width_of(matte);
    return (float)smoothstep(width, 2 * width, depth);
}

/* A pixel at an edge is a mix of the sky and of the land beside it. */
static float edge_alpha(const struct matte *matte, int x, int y)
{
    float contrast = (float)matte->contrast[y * matte->size.width + x] - matte->tolerance;
    if (contrast <= 0)
        return 0;
    int cell = cell_of(matte, x, y);
    float full = OPAQUE_CONTRAST * contrast_round(matte, x, y, edge_width_of(matte)).greatest;
    if (is_by_dark_land(matte, cell) || (matte->pale[cell] < PALE && is_among_twigs(matte, cell)))
        full = fmaxf(full, darkness_of_land(matte, cell));
    return fminf(1, contrast / fmaxf(full - matte->tolerance, 2 * LEAST_STEP));
}

static void unmix(uint8_t *pixel, struct colour sky, float alpha)
{
    pixel[ALPHA] = (uint8_t)(alpha * UINT8_MAX + 0.5F);
    for (int c = 0; c < COLOURS; c++) {
        float own = (float)pixel[c] - (1 - alpha) * sky.levels[c] + 0.5F;
        pixel[c] = (uint8_t)MAX(0, MIN(own, pixel[ALPHA]));
    }
}

void matte_apply(struct matte *matte)
{
    AUTO_FREE uint8_t *depths = grid_distances(matte->labels, matte->size, SKY);
    int deepest = MIN(THICKET_DEPTH * matte->map->cell_side * GRID_STEP, UINT8_MAX);
    for (int y = 0, i = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++, i++) {
            uint8_t *pixel = picture_at(matte->picture, x, y);
            if (!depths[i] && !matte->contrast[i]) {
                memset(pixel, 0, RGBA);
            } else if (depths[i] < deepest) {
                float solidity = solidity_at(matte, x, y, (float)depths[i] / GRID_STEP);
                if (solidity < 1)
                    unmix(pixel, matte->map->sky[cell_of(matte, x, y)],
                          (float)mix(edge_alpha(matte, x, y), 1, solidity));
            }
        }
    }
}

/* Faint or pale scraps that touch no land are noise or cloud. A dark one is a leaf. */
static void remove_specks(struct matte *matte)
{
    const struct region *region = &matte->region;
    int count = grid_count(matte->size);
    for (int i = 0; i < count; i++)
        matte->labels[i] = matte->labels[i] == SKY ? SKY : VISITED;
    for (int i = 0; i < count; i++) {
        if (matte->labels[i] != VISITED)
            continue;
        region_fill(&matte->region, matte->labels, matte->size, i, LAND);
        bool is_kept = region->bounds.y + region->bounds.size.height == matte->size.height;
        for (int j = 0; !is_kept && j < region->count; j++) {
            int x = region->cells[j] % matte->size.width;
            int y = region->cells[j] / matte->size.width;
            is_kept = colour_luma(colour_at(matte, x, y)) <
                      colour_luma(matte->map->sky[cell_of(matte, x, y)]) - LEAF;
        }
        for (int j = 0; !is_kept && j < region->count; j++) {
            matte->labels[region->cells[j]] = SKY;
            matte->contrast[region->cells[j]] = 0;
        }
    }
}

void matte_init(struct matte *matte, struct picture *picture, const struct sky_map *map)
{
    int rows = MIN((map->lowest_row + 2 * MARGIN) * map->cell_side, picture->size.height);
    *matte = (struct matte){picture, map, .size = {picture->size.width, rows}};
    int longer_side = MAX(picture->size.width, rows);
    matte->cell_along = xcalloc(longer_side, sizeof *matte->cell_along);
    for (int i = 0; i < longer_side; i++)
        matte->cell_along[i] = i / map->cell_side;
    matte->contrast = xcalloc(grid_count(matte->size), 1);
    matte->labels = xcalloc(grid_count(matte->size), 1);
    matte->dark = xcalloc(grid_count(map->size), sizeof *matte->dark);
    matte->pale = xcalloc(grid_count(map->size), sizeof *matte->pale);
    matte->usual = xcalloc(grid_count(map->size), sizeof *matte->usual);
    matte->tolerance = measure_tolerance(matte);
    measure_land(matte);
    measure_contrast(matte);
    grow_to_edges(matte);
    add_gaps(matte);
    remove_specks(matte);
}

void matte_finish(struct matte *matte)
{
    free(matte->cell_along);
    free(matte->contrast);
    free(matte->labels);
    free(matte->dark);
    free(matte->pale);
    free(matte->usual);
    free(matte->region.cells);
}

static double vagueness_at(const struct matte *matte, int x, int y, double haze_weight)
{
    int cell = cell_of(matte, x, y);
    int side = matte->map->cell_side;
    float near = contrast_round(matte, x, y, edge_width_of(matte)).greatest - matte->tolerance;
    float far = contrast_round(matte, x, y, 2 * side).greatest - matte->tolerance;
    if (matte->pale[cell] >= PALE && matte->dark[cell] > LEAST_DARK) /* a wall, beside its roof */
        far = fminf(far, matte->pale[cell]);
    if (is_by_dark_land(matte, cell)
            ? far > GAP_CONTRAST * matte->dark[cell] || near > 2 * LEAST_STEP
            : near > fmaxf(LEAST_STEP, SHARPNESS * far))
        return 0;
    bool is_haze = matte->pale[cell] < matte->tolerance && matte->dark[cell] > 2 * matte->tolerance;
    return is_haze ? haze_weight : 1;
}

/* Cells are counted, and not pixels, because noise makes a faint edge ragged. */
double matte_vague_edge(const struct matte *matte, double haze_weight)
{
    const struct sky_map *map = matte->map;
    AUTO_FREE bool *is_judged = xcalloc(grid_count(map->size), sizeof *is_judged);
    double sum = 0;
    for (int y = 0, i = 0; y < matte->size.height; y++) {
        for (int x = 0; x < matte->size.width; x++, i++) {
            int cell = cell_of(matte, x, y);
            if (matte->labels[i] == SKY || is_judged[cell] || !touches_sky(matte, i))
                continue;
            is_judged[cell] = true;
            sum += vagueness_at(matte, x, y, haze_weight);
        }
    }
    return sum / map->size.width;
}
