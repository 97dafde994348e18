/* Where a photograph's open sky is, and what colour the sky has behind the land, on a coarse grid.
 * Colours and their differences are in the picture's own levels, from 0 to 255. */
#pragma once

#include "landscape/grid.h"
#include "landscape/picture.h"

enum { COLOURS = 3 };

enum cell {
    CELL_LAND, /* which includes the sky within a few cells of the land */
    CELL_SKY,
    CELL_BLEMISH, /* a bird or a small cloud, which goes with the sky */
    /* While the map is being made: */
    CELL_SMOOTH,
    CELL_VISITED,
};

struct colour {
    float levels[COLOURS];
};

struct sky_map {
    struct size size;
    int cell_side; /* in pixels */
    struct colour *seen, *sky;
    uint8_t *cells;
    int doubtful_cells; /* smooth, and too near the sky's colour to be sure that they are land */
    int lowest_row;     /* that has open sky, or -1 */
};

/* A lenient map takes soft clouds for sky, and may take the faintest hills too. */
void sky_map_init(struct sky_map *map, const struct picture *picture, bool is_lenient);
void sky_map_finish(struct sky_map *map);

static inline float colour_luma(struct colour colour)
{
    return 0.3F * colour.levels[0] + 0.55F * colour.levels[1] + 0.15F * colour.levels[2];
}

/* Little land has a blue sky's colour, and much has a grey one's. */
static inline bool colour_is_blue(struct colour colour)
{
    return colour.levels[2] - colour.levels[0] > 55;
}

/* The root mean square of the differences. */
static inline float colour_distance(struct colour a, struct colour b)
{
    float sum = 0;
    for (int c = 0; c < COLOURS; c++)
        sum += (a.levels[c] - b.levels[c]) * (a.levels[c] - b.levels[c]);
    return sqrtf(sum * (1.0F / COLOURS));
}
