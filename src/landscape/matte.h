/* Turns the coarse map of a photograph's sky into an alpha for each pixel. */
#pragma once

#include "landscape/sky_map.h"

struct matte {
    struct picture *picture;
    const struct sky_map *map;
    struct size size;  /* of the rows that may have sky */
    int *cell_along;   /* for each row or column of pixels, that of its cell */
    float tolerance;   /* a pixel that is nearer than this to the sky's colour is all sky */
    uint8_t *contrast; /* each pixel's distance from the sky's colour */
    uint8_t *labels;   /* of the pixels */
    /* For each cell, the contrasts of the land near it: of its darkest pixel, of its palest cell,
     * and the mean. */
    float *dark, *pale, *usual;
    struct region region;
};

/* Finds the edge of the open sky. The picture and the map are borrowed. */
void matte_init(struct matte *matte, struct picture *picture, const struct sky_map *map);
void matte_finish(struct matte *matte);

/* How much of that edge is too faint or too soft to be the land's, in widths of the picture. Where
 * it darkens gradually, as land in a haze does, its length is multiplied by the weight. */
double matte_vague_edge(const struct matte *matte, double haze_weight);
/* Writes the alphas, and takes the sky's share out of each pixel's colour. */
void matte_apply(struct matte *matte);
