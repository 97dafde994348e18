#include "landscape/cut.h"

#include "base/memory.h"
#include "landscape/matte.h"

#define VAGUE_EDGE "cloud, glare or blur hides where its land ends"

enum { LEAST_SIDE = 32 }; /* pixels */

/* Shares of the picture's width. A strict map is used only if its edge is all but flawless. */
static const double LEAST_TOP = 0.3, MOST_BOTTOM = 0.05, MOST_SPOILT = 0.1;
static const double MOST_VAGUE_IF_STRICT = 0.03, MOST_VAGUE = 0.1, HAZE_WEIGHT = 0.25;
/* Shares of its area, and then of its sky's. */
static const double LEAST_SKY = 0.03, LEAST_LAND = 0.05;
static const double MOST_BLEMISHES = 0.1, MOST_DOUBTFUL = 0.02;
/* A sky grows paler toward the horizon. Below this share of its light, it has run into the land. */
static const float DARKENED = 0.72F;
static const float GLARE = 40; /* levels more red than blue, round a low sun */

/* Blue, grey or white, and by day. */
static bool is_sky_colour(struct colour colour)
{
    float red = colour.levels[0];
    float green = colour.levels[1];
    float blue = colour.levels[2];
    bool is_warm = red > blue + 12;
    bool is_green = green > blue + 12 || (green > 0.75F * blue && red < 0.35F * green);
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

/* Those whose sky ends in darkness or in glare. */
static double share_of_spoilt_columns(const struct sky_map *map)
{
    int count = 0;
    for (int x = 0; x < map->size.width; x++) {
        float brightest = 0;
        struct colour lowest = {0};
        for (int i = x; i < grid_count(map->size); i += map->size.width) {
            if (map->cells[i] == CELL_SKY) {
                lowest = map->seen[i];
                brightest = fmaxf(brightest, colour_luma(lowest));
            }
        }
        count += colour_luma(lowest) < DARKENED * brightest ||
                 lowest.levels[0] > lowest.levels[2] + GLARE;
    }
    return (double)count / map->size.width;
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
    double sky = share_of_area(map, CELL_SKY);
    if (share_of_area(map, CELL_BLEMISH) > MOST_BLEMISHES * sky)
        return "its sky has patches of cloud";
    if (map->doubtful_cells > MOST_DOUBTFUL * sky * grid_count(map->size))
        return "parts of it could be either sky or land";
    return share_of_spoilt_columns(map) > MOST_SPOILT ? VAGUE_EDGE : NULL;
}

/* Returns a fault, and then leaves the picture as it was. */
static const char *try_to_cut(struct picture *picture, bool is_lenient)
{
    struct sky_map map;
    sky_map_init(&map, picture, is_lenient);
    const char *fault = find_fault(&map);
    if (!fault) {
        struct matte matte;
        matte_init(&matte, picture, &map);
        if (matte_vague_edge(&matte, is_lenient ? HAZE_WEIGHT : 1) >
            (is_lenient ? MOST_VAGUE : MOST_VAGUE_IF_STRICT))
            fault = VAGUE_EDGE;
        else
            matte_apply(&matte);
        matte_finish(&matte);
    }
    sky_map_finish(&map);
    return fault;
}

bool cut_out_sky(struct picture *picture, struct error *error)
{
    bool is_large_enough = MIN(picture->size.width, picture->size.height) >= LEAST_SIDE;
    const char *fault = is_large_enough ? try_to_cut(picture, false) : "it is too small";
    return !fault || (is_large_enough && !try_to_cut(picture, true)) ||
           fail(error,
                "its sky cannot be cut out, because %s; use a photograph taken by day, "
                "with a clear or evenly grey sky along the whole top edge, or a PNG "
                "whose sky is transparent",
                fault);
}
