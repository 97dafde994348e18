#include "landscape/sky_map.h"

#include <string.h>

#include "base/memory.h"

enum {
    USUAL_SIDE = 440, /* cells, of a square with the picture's area */
    DETAIL_RADIUS = 2,
    TOP_ROWS = 12,
    WIDEST_WIRE = 12, /* cells, with the rough ones on both sides of it */
    JOINING_ROUNDS = 6,
    LEAST_JOINED = 40, /* cells */
    SPREAD_RADIUS = 4,
};

/* Levels of detail that a smooth cell may have: a multiple of the top rows', within limits. */
static const double NOISE_MARGIN = 4, LEAST_DETAIL = 0.8, MOST_DETAIL = 2;
static const float JOINING_TOLERANCE = 4;
/* What a row with no open sky keeps of the change from row to row. */
static const float TREND_KEPT = 0.85F;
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
static float *measure_detail(const struct sky_map *map)
{
    int count = grid_count(map->size);
    float *detail = xcalloc(count, sizeof *detail);
    AUTO_FREE float *mean = xcalloc(count, sizeof *mean);
    for (int c = 0; c < COLOURS; c++) {
        for (int i = 0; i < count; i++)
            mean[i] = map->seen[i].levels[c];
        grid_blur(mean, map->size, DETAIL_RADIUS);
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
static void mark_smooth(struct sky_map *map)
{
    AUTO_FREE float *detail = measure_detail(map);
    int top_count = map->size.width * MIN(TOP_ROWS, map->size.height);
    AUTO_FREE float *top = memcpy(xcalloc(top_count, sizeof *top), detail, top_count * sizeof *top);
    qsort(top, top_count, sizeof *top, compare_floats);
    double limit = clamp(NOISE_MARGIN * top[top_count / 3], LEAST_DETAIL, MOST_DETAIL);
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
    float weight = SPREAD_RADIUS;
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
            grid_blur(row, (struct size){width, 1}, SPREAD_RADIUS);
            for (int x = 0; x < width; x++)
                map->sky[start + x].levels[c] = MAX(0, MIN(row[x], UINT8_MAX));
        }
    }
}

static bool continues_sky(const struct sky_map *map, const struct region *region,
                          const uint8_t *distances)
{
    int near = 0;
    int alike = 0;
    for (int i = 0; i < region->count; i++) {
        int cell = region->cells[i];
        if (distances[cell] <= WIDEST_WIRE * GRID_STEP || cell < map->size.width) {
            near++;
            alike += colour_distance(map->seen[cell], map->sky[cell]) < JOINING_TOLERANCE;
        }
    }
    return region->count >= LEAST_JOINED && 3 * alike > 2 * near;
}

/* Adds the sky beyond a wire or a pole. Returns whether there was any. */
static bool join_more_sky(struct sky_map *map, struct region *region)
{
    AUTO_FREE uint8_t *distances = grid_distances(map->cells, map->size, CELL_SKY);
    bool has_joined = false;
    for (int i = 0; i < grid_count(map->size); i++) {
        if (map->cells[i] != CELL_SMOOTH)
            continue;
        region_fill(region, map->cells, map->size, i, CELL_VISITED);
        if (continues_sky(map, region, distances)) {
            region_relabel(region, map->cells, CELL_SKY);
            has_joined = true;
        }
    }
    relabel_all(map, CELL_VISITED, CELL_SMOOTH);
    return has_joined;
}

static bool is_land(const struct sky_map *map, const struct region *region)
{
    struct rect bounds = region->bounds;
    if (bounds.y + bounds.size.height == map->size.height)
        return true;
    bool is_at_edge = !bounds.x || !bounds.y || bounds.x + bounds.size.width == map->size.width;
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

void sky_map_init(struct sky_map *map, const struct picture *picture)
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
    mark_smooth(map);
    struct region region = {0};
    if (find_first_sky(map, &region)) {
        int rounds = 0;
        do
            model_sky(map);
        while (++rounds < JOINING_ROUNDS && join_more_sky(map, &region));
        relabel_all(map, CELL_SMOOTH, CELL_LAND);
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
