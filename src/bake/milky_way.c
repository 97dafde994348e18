/* A painting of the Milky Way, for shaders/lib/sky/heavens.glsl. Its large clouds and dark lanes
 * are at about their true places, which are model-labelled. The mottling between them is noise.
 *
 * The galaxy's centre is in the middle. Up the map goes the sine of galactic latitude. Across it
 * goes the way round a square, and not a circle, which saves the shader an arc tangent. */
#include "bake/noise.h"
#include "bake/recipes.h"

static const struct size SIZE = {1024, 192};
static const double TOP_SINE = 0.55; /* as in heavens.glsl */
static const double EXPOSURE = 0.75;

enum { SEED_WARP_ALONG = 7100, SEED_WARP_ACROSS, SEED_CLOUDS, SEED_DUST };

/* Galactic longitude and latitude, in degrees. */
struct spot {
    double along, across;
};

/* A soft ellipse, which rises by `slope` degrees of latitude for each of longitude. */
struct patch {
    struct spot centre, radius;
    double slope, strength;
};

static const struct patch star_clouds[] = {
    {{0, -1}, {13, 10}, 0, 0.95},       /* the bulge */
    {{2, -4.5}, {4.5, 3}, 0, 1.1},      /* the Large Sagittarius Star Cloud */
    {{12.5, -0.8}, {1.6, 1.1}, 0, 0.9}, /* the Small Sagittarius Star Cloud */
    {{27, -2.7}, {3.2, 2.4}, 0, 0.95},  /* Scutum */
    {{45, -4}, {8, 3}, 0, 0.25},        /* Aquila */
    {{71, 2.5}, {8, 3}, 0.05, 0.7},     /* Cygnus */
    {{88, -2}, {4, 2.5}, 0, 0.4},       /* behind Deneb */
    {{104, -2}, {6, 3}, 0, 0.2},        /* Lacerta and Cepheus */
    {{124, -1.5}, {10, 3}, 0, 0.15},    /* Cassiopeia */
    {{-116, -1}, {9, 4}, 0, 0.18},      /* Puppis */
    {{-72, -0.8}, {5.5, 2.3}, 0, 0.95}, /* Carina */
    {{-57, 0}, {9, 3}, 0, 0.4},         /* Crux and Centaurus */
    {{-31, -2.5}, {4.5, 2.3}, 0, 0.6},  /* Norma */
    {{-16, -2}, {4, 2.5}, 0, 0.35},     /* the tail of Scorpius */
};

static const struct patch dark_clouds[] = {
    {{79, 0}, {7, 2.2}, 0.2, 1.3},      /* the Great Rift, in Cygnus */
    {{58, 0}, {15, 1.9}, -0.05, 1.1},   /* in Vulpecula */
    {{36, 2}, {12, 2.8}, -0.12, 1.6},   /* in Aquila */
    {{23, 5}, {10, 4.2}, -0.15, 1.7},   /* in Serpens */
    {{0, 0.6}, {22, 1.6}, 0.03, 1.4},   /* before the centre */
    {{0, 5.5}, {4, 1.3}, 0.3, 0.9},     /* the Pipe Nebula */
    {{-5, 15}, {5, 3}, -0.6, 0.8},      /* near Antares */
    {{-31, 1.5}, {13, 1.7}, 0.14, 1.2}, /* in Norma and Circinus */
    {{-58.5, -1}, {2.4, 2.4}, 0, 1.9},  /* the Coalsack */
    {{93, 3.5}, {2.5, 4}, 0, 1.2},      /* north of Deneb */
    {{-93, 0.5}, {6, 2.5}, 0, 0.8},     /* in Vela */
    {{146, 1}, {9, 4}, 0, 0.6},         /* in Perseus */
    {{171, -13}, {8, 5}, 0, 0.8},       /* in Taurus */
};

static double bell(double distance, double radius)
{
    return exp(-distance * distance / (radius * radius));
}

static double sum_of(const struct patch *patches, int count, struct spot spot)
{
    double sum = 0;
    for (const struct patch *patch = patches; patch < patches + count; patch++) {
        double along = remainder(spot.along - patch->centre.along, 360);
        double across = spot.across - patch->centre.across - patch->slope * along;
        sum +=
            patch->strength * bell(along, patch->radius.along) * bell(across, patch->radius.across);
    }
    return sum;
}

static double mottle(struct spot spot, int cells, int octaves, uint32_t seed)
{
    return fractal_noise(spot.along / 360, spot.across / 360, cells, octaves, 0.72, seed);
}

static double brightness_at(struct spot spot)
{
    struct spot ragged = {spot.along + 2.2 * mottle(spot, 48, 4, SEED_WARP_ALONG),
                          spot.across + 1.7 * mottle(spot, 48, 4, SEED_WARP_ACROSS)};
    double band = (0.2 + 0.42 * bell(spot.along, 80)) *
                  (0.68 * bell(ragged.across, 7) + 0.32 * bell(spot.across, 16));
    double stars = (band + sum_of(star_clouds, COUNT(star_clouds), ragged)) *
                   exp(0.5 * mottle(spot, 45, 4, SEED_CLOUDS));
    double dust = (sum_of(dark_clouds, COUNT(dark_clouds), ragged) + 0.2 * bell(spot.across, 10)) *
                  exp(1.1 * mottle(ragged, 40, 4, SEED_DUST));
    /* Some of the stars are in front of the dust. */
    return 1 - exp(-EXPOSURE * stars * mix(0.14, 1, exp(-dust)));
}

static double longitude_of_column(int x)
{
    double quarters = 4 * (x + 0.5) / SIZE.width - 2;
    double toward_centre = 1 - fabs(quarters);
    return degrees(atan2(copysign(1 - fabs(toward_centre), quarters), toward_centre));
}

int bake_milky_way(struct canvas channels[4])
{
    channels[0] = canvas_create(SIZE);
    for (int y = 0; y < SIZE.height; y++) {
        double height = 1 - 2 * (y + 0.5) / SIZE.height;
        /* The first and last rows must be black, because they cover the rest of the sky. */
        double fade = clamp(4 * (0.99 - fabs(height)), 0, 1);
        for (int x = 0; x < SIZE.width; x++) {
            struct spot spot = {longitude_of_column(x), degrees(asin(TOP_SINE * height))};
            *canvas_at(channels, x, y) = (float)(fade * brightness_at(spot));
        }
    }
    return 1;
}
