#include "landscape/sky_map.h"

#include <string.h>

#include "base/memory.h"

enum {
    USUAL_SIDE = 440, /* cells, of a square with the picture's area */
    TOP_ROWS = 12,
    WIDEST_POLE = 30, /* cells, with the rough ones on both sides of it */
    NEAR_SIDE = 3,    /* cells of a region, from its nearest to the sky */
    JOINING_ROUNDS = 10,
    LEAST_JOINED = 40, /* cells */
    BLEND_RADIUS = 4,
    SPREAD_CELLS = 14,
};

/* Levels of detail that a smooth cell may have: a multiple of the top rows', within limits. */
static const double NOISE_MARGIN = 4, LEAST_DETAIL = 0.8, MOST_DETAIL = 2;
static const double LEAST_FINE_DETAIL = 1.8, MOST_FINE_DETAIL = 5; /* for a lenient map */
/* Levels between a region and the sky beyond a pole: some, and more for each cell between them. A
 * region that is within twice that is in doubt. */
static const float JOINING_TOLERANCE = 3, JOINING_DRIFT = 0.15F;
/* The same along the top edge, where land is unlikely. */
static const float TOP_TOLERANCE = 16;
/* Levels from one cell to the next, and in all. */
static const float SPREAD_STEP = 3.5F, MOST_SPREAD = 35;
/* What a row with no open sky keeps of the change from row to row. */
static const float TREND_KEPT = 0.85F;
static const double WINDOW_FILL = 0.9; /* of the rectangle round it */
/* Something that reaches in from an edge is land if it is this much darker than the sky. */
static const float OVERHANG_LUMA = 0.75F;

static void reduce(struct sky_map *map, const struct picture *picture)
{
    int side = map->cell_side;
    for (int cell = 0; cell < grid_count(map->size); cell++) {
        int left = cell % map->size.width * side;
        int top = cell / map->size.width * side;
        int width = MIN(side, picture->size.width - left);
        int height = MIN(side, picture->size.height - top);
        int sums[COLOURS] = {0};
        for (int y = 0; y < height; y++) {
            const uint8_t *pixel = picture_at(picture, left, top + y);
            for (int x = 0; x < width; x++, pixel += RGBA)
                for (int c = 0; c < COLOURS; c++)
                    sums[c] += pixel[c];
        }
        for (int c = 0; c < COLOURS; c++)
            map->seen[cell].levels[c] = (float)sums[c] / (float)(width * height);
    }
}

/* How far each cell is from the mean round it, which is 0 in an even gradient. */
static float *measure_detail(const struct sky_map *map, int radius)
{
    int count = grid_count(map->size);
    float *detail = xcalloc(count, sizeof *detail);
    AUTO_FREE float *mean = xcalloc(count, sizeof *mean);
    for (int c = 0; c < COLOURS; c++) {
        for (int i = 0; i < count; i++)
            mean[i] = map->seen[i].levels[c];
        grid_blur(mean, map->size, radius);
        for (int i = 0; i < count; i++)
            detail[i] += (map->seen[i].levels[c] - mean[i]) * (map->seen[i].levels[c] - mean[i]);
    }
    for (int i = 0; i < count; i++)
        detail[i] = sqrtf(detail[i] / COLOURS);
    grid_blur(detail, map->size, 1);
    return detail;
}

static int compare_floats(const void *left, const void *right)
{
    float a = *(const float *)left;
    float b = *(const float *)right;
    return (a > b) - (a < b);
}

/* A cell's margin round the rough ones closes small gaps in a faint skyline. */
static void mark_smooth(struct sky_map *map, bool is_lenient)
{
    AUTO_FREE float *detail = measure_detail(map, is_lenient ? 1 : 2);
    int top_count = map->size.width * MIN(TOP_ROWS, map->size.height);
    AUTO_FREE float *top = memcpy(xcalloc(top_count, sizeof *top), detail, top_count * sizeof *top);
    qsort(top, top_count, sizeof *top, compare_floats);
    double limit =
        clamp(NOISE_MARGIN * top[top_count / 3], is_lenient ? LEAST_FINE_DETAIL : LEAST_DETAIL,
              is_lenient ? MOST_FINE_DETAIL : MOST_DETAIL);
    grid_dilate(detail, map->size, 1);
    for (int i = 0; i < grid_count(map->size); i++)
        map->cells[i] = detail[i] < limit ? CELL_SMOOTH : CELL_LAND;
}

static void relabel_all(struct sky_map *map, enum cell from, enum cell to)
{
    for (int i = 0; i < grid_count(map->size); i++)
        if (map->cells[i] == from)
            map->cells[i] = to;
}

/* The smooth region that has most of the top edge, by width and by brightness. */
static bool find_first_sky(struct sky_map *map, struct region *region)
{
    int best = -1;
    float most = -1;
    for (int x = 0; x < map->size.width; x++) {
        if (map->cells[x] != CELL_SMOOTH)
            continue;
        region_fill(region, map->cells, map->size, x, CELL_VISITED);
        float light = 0;
        for (int i = 0; i < region->count; i++)
            if (region->cells[i] < map->size.width)
                light += map->seen[region->cells[i]].levels[2];
        if (light > most) {
            most = light;
            best = x;
        }
    }
    relabel_all(map, CELL_VISITED, CELL_SMOOTH);
    if (best >= 0)
        region_fill(region, map->cells, map->size, best, CELL_SKY);
    return best >= 0;
}

static void model_top_row(struct sky_map *map)
{
    for (int x = 0, filled = 0; x < map->size.width; x++) {
        if (map->cells[x] == CELL_SKY)
            while (filled <= x)
                map->sky[filled++] = map->seen[x];
        else if (x)
            map->sky[x] = map->sky[x - 1];
    }
}

static void follow_trend(const struct sky_map *map, int y, struct colour *trend)
{
    struct colour sum = {0};
    int count = 0;
    for (int i = y * map->size.width; i < (y + 1) * map->size.width; i++) {
        int above = i - map->size.width;
        if (map->cells[i] != CELL_SKY || map->cells[above] != CELL_SKY)
            continue;
        for (int c = 0; c < COLOURS; c++)
            sum.levels[c] += map->seen[i].levels[c] - map->seen[above].levels[c];
        count++;
    }
    /* The last trend weighs as much as a few cells, so that a narrow gap's noise does not steer. */
    float weight = BLEND_RADIUS;
    for (int c = 0; c < COLOURS; c++)
        trend->levels[c] =
            (sum.levels[c] + weight * TREND_KEPT * trend->levels[c]) / ((float)count + weight);
}

/* Behind the land, each column goes on from the row above, changes as the open sky of its row does,
 * and is blended with its neighbours. */
static void model_sky(struct sky_map *map)
{
    int width = map->size.width;
    AUTO_FREE float *row = xcalloc(width, sizeof *row);
    struct colour trend = {0};
    model_top_row(map);
    map->lowest_row = 0;
    for (int y = 1, start = width; y < map->size.height; y++, start += width) {
        const uint8_t *cells = map->cells + start;
        if (memchr(cells, CELL_SKY, width))
            map->lowest_row = y;
        follow_trend(map, y, &trend);
        for (int c = 0; c < COLOURS; c++) {
            for (int x = 0; x < width; x++)
                row[x] = cells[x] == CELL_SKY
                             ? map->seen[start + x].levels[c]
                             : map->sky[start - width + x].levels[c] + trend.levels[c];
            grid_blur(row, (struct size){width, 1}, BLEND_RADIUS);
            for (int x = 0; x < width; x++)
                map->sky[start + x].levels[c] = MAX(0, MIN(row[x], UINT8_MAX));
        }
    }
}

/* How unlike the sky a region is on its side that is nearest to it, in tolerances. */
static float mismatch_of(const struct sky_map *map, const struct region *region,
                         const uint8_t *distances)
{
    bool is_at_top = region->bounds.y == 0;
    bool is_under_tree = region->bounds.y <= map->lowest_row + WIDEST_POLE &&
                         colour_is_blue(map->sky[region->cells[0]]);
    int nearest = UINT8_MAX;
    for (int i = 0; i < region->count; i++)
        nearest = MIN(nearest, distances[region->cells[i]]);
    if (region->count < LEAST_JOINED ||
        (nearest > WIDEST_POLE * GRID_STEP && !is_at_top && !is_under_tree))
        return INFINITY;
    float sum = 0;
    int count = 0;
    for (int i = 0; i < region->count; i++) {
        int cell = region->cells[i];
        if (distances[cell] <= nearest + NEAR_SIDE * GRID_STEP) {
            sum += colour_distance(map->seen[cell], map->sky[cell]);
            count++;
        }
    }
    float tolerance = is_at_top ? TOP_TOLERANCE : JOINING_TOLERANCE;
    return sum / (float)count /
           (tolerance + JOINING_DRIFT * fminf((float)nearest / GRID_STEP, WIDEST_POLE));
}

static bool touches_top_or_side(const struct sky_map *map, struct rect bounds)
{
    return !bounds.x || !bounds.y || bounds.x + bounds.size.width == map->size.width;
}

static bool is_window(const struct sky_map *map, const struct region *region)
{
    return !touches_top_or_side(map, region->bounds) &&
           region->count > WINDOW_FILL * grid_count(region->bounds.size);
}

/* Adds the sky beyond a wire or a pole. Returns whether there was any. */
static bool join_more_sky(struct sky_map *map, struct region *region)
{
    AUTO_FREE uint8_t *distances = grid_distances(map->cells, map->size, CELL_SKY);
    bool has_joined = false;
    map->doubtful_cells = 0;
    for (int i = 0; i < grid_count(map->size); i++) {
        if (map->cells[i] != CELL_SMOOTH)
            continue;
        region_fill(region, map->cells, map->size, i, CELL_VISITED);
        float mismatch = mismatch_of(map, region, distances);
        if (mismatch < 1 && !is_window(map, region)) {
            region_relabel(region, map->cells, CELL_SKY);
            has_joined = true;
        } else if (mismatch < 2 && !is_window(map, region)) {
            map->doubtful_cells += region->count;
        }
    }
    relabel_all(map, CELL_VISITED, CELL_SMOOTH);
    return has_joined;
}

static bool can_spread(const struct sky_map *map, int from, int to)
{
    float paler = colour_luma(map->seen[to]) - colour_luma(map->sky[to]);
    return map->cells[from] == CELL_SKY && paler > -JOINING_TOLERANCE &&
           colour_distance(map->seen[to], map->sky[to]) < MOST_SPREAD &&
           colour_distance(map->seen[to], map->seen[from]) < SPREAD_STEP;
}

/* Close to the land, the sky may be paler than its model. This follows it there by small steps, and
 * makes the model again. Of the cells that it reaches, those beside the land stay land. */
static void spread_toward_land(struct sky_map *map)
{
    int width = map->size.width;
    int count = grid_count(map->size);
    AUTO_FREE uint8_t *before = memcpy(xcalloc(count, 1), map->cells, count);
    for (int round = 0; round < SPREAD_CELLS; round++) {
        for (int y = 0, i = 0; y < map->size.height; y++)
            for (int x = 0; x < width; x++, i++)
                if (map->cells[i] == CELL_LAND &&
                    ((y > 0 && can_spread(map, i - width, i)) ||
                     (y < map->size.height - 1 && can_spread(map, i + width, i)) ||
                     (x > 0 && can_spread(map, i - 1, i)) ||
                     (x < width - 1 && can_spread(map, i + 1, i))))
                    map->cells[i] = CELL_VISITED;
        relabel_all(map, CELL_VISITED, CELL_SKY);
    }
    model_sky(map);
    AUTO_FREE uint8_t *distances = grid_distances(map->cells, map->size, CELL_LAND);
    for (int i = 0; i < count; i++)
        if (distances[i] < 3 * GRID_STEP)
            map->cells[i] = before[i];
}

static bool is_land(const struct sky_map *map, const struct region *region)
{
    struct rect bounds = region->bounds;
    if (bounds.y + bounds.size.height == map->size.height)
        return true;
    bool is_at_edge = touches_top_or_side(map, bounds);
    for (int i = 0; is_at_edge && i < region->count; i++)
        if (colour_luma(map->seen[region->cells[i]]) <
            OVERHANG_LUMA * colour_luma(map->sky[region->cells[i]]))
            return true;
    return false;
}

static void mark_blemishes(struct sky_map *map, struct region *region)
{
    for (int i = 0; i < grid_count(map->size); i++) {
        if (map->cells[i] != CELL_LAND)
            continue;
        region_fill(region, map->cells, map->size, i, CELL_VISITED);
        if (!is_land(map, region))
            region_relabel(region, map->cells, CELL_BLEMISH);
    }
    relabel_all(map, CELL_VISITED, CELL_LAND);
}

void sky_map_init(struct sky_map *map, const struct picture *picture, bool is_lenient)
{
    int side = (int)fmax(1, round(sqrt(grid_count(picture->size)) / USUAL_SIDE));
    *map = (struct sky_map){
        .size = {(picture->size.width + side - 1) / side, (picture->size.height + side - 1) / side},
        .cell_side = side,
        .lowest_row = -1};
    map->seen = xcalloc(grid_count(map->size), sizeof *map->seen);
    map->sky = xcalloc(grid_count(map->size), sizeof *map->sky);
    map->cells = xcalloc(grid_count(map->size), 1);
    reduce(map, picture);
    mark_smooth(map, is_lenient);
    struct region region = {0};
    if (find_first_sky(map, &region)) {
        int rounds = 0;
        do
            model_sky(map);
        while (++rounds < JOINING_ROUNDS && join_more_sky(map, &region));
        relabel_all(map, CELL_SMOOTH, CELL_LAND);
        spread_toward_land(map);
        mark_blemishes(map, &region);
    }
    free(region.cells);
}

void sky_map_finish(struct sky_map *map)
{
    free(map->seen);
    free(map->sky);
    free(map->cells);
}
