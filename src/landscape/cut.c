#include "landscape/cut.h"

#include "base/memory.h"
#include "landscape/matte.h"

enum {
    LEAST_SIDE = 32, /* pixels */
    EDGE_RADIUS = 7, /* cells from the open sky, within which the land's edge lies */
};

/* Shares of the picture's width. */
static const double LEAST_TOP = 0.4, MOST_BOTTOM = 0.05, MOST_VAGUE_SKYLINE = 0.08,
                    MOST_VAGUE_BORDER = 0.4, MOST_DARKENED = 0.1;
/* Shares of its area, and then of its sky's. */
static const double LEAST_SKY = 0.03, LEAST_LAND = 0.05, MOST_BLEMISHES = 0.06;

/* In levels. */
static const float LEAST_STEP = 4;
/* The share of an edge's contrast that it gains from one cell to the next. A cloud's is gradual. */
static const float DARK_SHARPNESS = 0.28F, PALE_SHARPNESS = 0.5F;
/* A sky grows paler toward the horizon. Below this share of its light, it has run into the land. */
static const float DARKENED = 0.72F;

/* Blue, grey or white, and by day. */
static bool is_sky_colour(struct colour colour)
{
    float red = colour.levels[0];
    float green = colour.levels[1];
    float blue = colour.levels[2];
    bool is_warm = red > blue + 12;
    bool is_green = green > blue + 8 || (green > 0.92F * blue && red < 0.6F * green);
    bool is_purple = red > green + 12;
    return blue > 110 && !is_warm && !is_green && !is_purple;
}

static double share_of_row(const struct sky_map *map, int y, bool needs_sky_colour)
{
    int count = 0;
    for (int i = y * map->size.width; i < (y + 1) * map->size.width; i++)
        count += map->cells[i] != CELL_LAND && (!needs_sky_colour || is_sky_colour(map->sky[i]));
    return (double)count / map->size.width;
}

static double share_of_area(const struct sky_map *map, enum cell label)
{
    int count = 0;
    for (int i = 0; i < grid_count(map->size); i++)
        count += map->cells[i] == label;
    return (double)count / grid_count(map->size);
}

/* Whether what ends the open sky here is too faint or too soft to be the edge of land. */
static bool is_vague(const struct sky_map *map, int x, int y)
{
    int width = map->size.width;
    float contrast = 0;
    float step = 0;
    bool is_pale = false;
    for (int row = MAX(y - EDGE_RADIUS, 1); row <= MIN(y + EDGE_RADIUS, map->size.height - 1);
         row++) {
        for (int column = MAX(x - EDGE_RADIUS, 1); column <= MIN(x + EDGE_RADIUS, width - 1);
             column++) {
            int i = row * width + column;
            struct colour seen = map->seen[i];
            if (map->cells[i] != CELL_LAND)
                continue;
            step = fmaxf(step, hypotf(colour_distance(seen, map->seen[i - 1]),
                                      colour_distance(seen, map->seen[i - width])));
            if (colour_distance(seen, map->sky[i]) > contrast) {
                contrast = colour_distance(seen, map->sky[i]);
                is_pale = colour_luma(seen) > colour_luma(map->sky[i]);
            }
        }
    }
    return step < MAX(LEAST_STEP, (is_pale ? PALE_SHARPNESS : DARK_SHARPNESS) * contrast);
}

/* Each is a count of cells, over the picture's width. */
struct flaws {
    double vague_skyline; /* at the foot of a column's sky */
    double vague_border;  /* anywhere that land is above or below the sky */
    double darkened;
};

static void add_flaws_of_column(struct flaws *flaws, const struct sky_map *map, int x)
{
    int width = map->size.width;
    bool was_vague = false;
    float brightest = 0;
    float last = 0;
    for (int y = 1, i = width + x; y < map->size.height - 1; y++, i += width) {
        if (map->cells[i] != CELL_SKY)
            continue;
        last = colour_luma(map->seen[i]);
        brightest = MAX(brightest, last);
        if (map->cells[i + width] == CELL_LAND || map->cells[i - width] == CELL_LAND) {
            was_vague = is_vague(map, x, y);
            flaws->vague_border += (double)was_vague / width;
        }
    }
    flaws->vague_skyline += (double)was_vague / width;
    flaws->darkened += (double)(last < DARKENED * brightest) / width;
}

/* Why there is no good cut, or NULL. */
static const char *find_fault(const struct sky_map *map)
{
    if (map->lowest_row < 0 || share_of_row(map, 0, true) < LEAST_TOP ||
        share_of_area(map, CELL_SKY) < LEAST_SKY)
        return "there is no even, daytime sky along its top";
    if (share_of_row(map, map->size.height - 1, false) > MOST_BOTTOM ||
        share_of_area(map, CELL_LAND) < LEAST_LAND)
        return "no land stands out from its sky";
    struct flaws flaws = {0};
    for (int x = 0; x < map->size.width; x++)
        add_flaws_of_column(&flaws, map, x);
    double blemishes = share_of_area(map, CELL_BLEMISH) / share_of_area(map, CELL_SKY);
    if (blemishes > MOST_BLEMISHES)
        return "its sky has patches of cloud";
    if (flaws.vague_skyline > MOST_VAGUE_SKYLINE || flaws.vague_border > MOST_VAGUE_BORDER ||
        flaws.darkened > MOST_DARKENED)
        return "cloud, haze or blur hides where its land ends";
    return NULL;
}

bool cut_out_sky(struct picture *picture, struct error *error)
{
    const char *fault = "it is too small";
    if (MIN(picture->size.width, picture->size.height) >= LEAST_SIDE) {
        struct sky_map map;
        sky_map_init(&map, picture);
        fault = find_fault(&map);
        if (!fault)
            matte_apply(picture, &map);
        sky_map_finish(&map);
    }
    return !fault || fail(error,
                          "its sky cannot be cut out, because %s; use a photograph taken by day, "
                          "with a clear or evenly grey sky along the whole top edge, or a PNG "
                          "whose sky is transparent",
                          fault);
}
