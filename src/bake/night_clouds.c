/* The sheets of cloud that the moon shines through in `moonlit`, as maps of their thickness: a thin
 * veil, thicker scud, and the wisps that tear the edges of both.
 *
 * Noise alone looks like fog. Cloud gets its look from the air that carries it, so each map starts
 * as lumps of every size, and is then stirred by eddies of every size. They draw some lumps out
 * into fibres and press others into cliffs, and they leave calm patches between. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { SIDE = 1024, FLOW_STEPS = 4, FLAKES = 2 };

#define TILE ((struct size){SIDE, SIDE})
#define DEVIATION 0.15 /* of a finished map, whose mean is a half */
#define CURD_GAIN 0.72
#define CURD_DRAG 5.0 /* in texels; it takes the small lumps off their lattice */

struct sheet {
    uint32_t seed;
    double gain;     /* the strength of each size of lump, over that of the next larger */
    double billows;  /* from 0 for smooth swells to 1 for round heads with creases between */
    double stirring; /* how far the eddies carry the cloud, in texels */
    double lean;     /* how far the wind has pushed the thick parts ahead, in texels */
    double curds;    /* the strength of the small lumps that grow after the stirring */
    double ripples;  /* the strength of the rows that waves in the air leave */
    double flakes;   /* the step in thickness at the edge of a flake */
    int largest;     /* the radius of the largest lumps to keep, in texels, or 0 for all */
};

struct flow {
    struct canvas x, y;
};

/* Smooth noise with a deviation of 1, drawn only as finely as it needs. */
static struct canvas swells(int side, int cells, int octaves, double gain, uint32_t seed)
{
    struct canvas canvas = canvas_create((struct size){side, side});
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++)
            *canvas_at(&canvas, x, y) = (float)fractal_noise((double)x / side, (double)y / side,
                                                             cells, octaves, gain, seed);
    canvas_standardise(&canvas, 0, 1);
    return canvas;
}

/* Reads a canvas of any size as if it were stretched over the tile. */
static double stretched(const struct canvas *canvas, double x, double y)
{
    double scale = (double)canvas->size.width / SIDE;
    return canvas_sample(canvas, x * scale, y * scale);
}

/* From 0 to 1 as `value` rises through 0. */
static double rising(double value)
{
    return 0.5 + 0.5 * value / sqrt(1 + value * value);
}

/* One size of lump, with a mean of about 0. */
static double lump(const struct sheet *sheet, double u, double v, int cells)
{
    double distance = cell_distance(u, v, cells, sheet->seed + cells);
    return mix(1.5 * gradient_noise(u, v, cells, sheet->seed - cells),
               2 * (0.21 - distance * distance), sheet->billows);
}

/* Small lumps crowd together in the rough patches, and are almost absent from the calm ones. */
static struct canvas lumps(const struct sheet *sheet)
{
    static const int cells[] = {4, 7, 13, 25, 47, 89, 170};
    enum { FIRST_SMALL = 3, RIPPLES_ACROSS = 37, RIPPLES_DOWN = 19 };
    struct canvas roughness = swells(SIDE / 4, 5, 3, 0.6, sheet->seed + 1000);
    struct canvas waviness = swells(SIDE / 4, 4, 2, 0.5, sheet->seed + 2000);
    struct canvas canvas = canvas_create(TILE);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double u = (double)x / SIDE;
            double v = (double)y / SIDE;
            double rough = mix(0.25, 1.6, rising(stretched(&roughness, x, y)));
            double sum = 0;
            double weight = 1;
            for (int i = 0; i < (int)(sizeof cells / sizeof *cells); i++) {
                sum += weight * (i < FIRST_SMALL ? 1 : rough) * lump(sheet, u, v, cells[i]);
                weight *= sheet->gain;
            }
            double waves = stretched(&waviness, x, y);
            double row = RIPPLES_ACROSS * u + RIPPLES_DOWN * v + 0.8 * waves + 0.7 * sum;
            double crest = fabs(2 * (row - floor(row)) - 1);
            sum += sheet->ripples * rising(3 * waves - 3) * (crest * crest * (3 - 2 * crest) - 0.5);
            *canvas_at(&canvas, x, y) = (float)sum;
        }
    }
    canvas_finish(&roughness);
    canvas_finish(&waviness);
    canvas_standardise(&canvas, 0, 1);
    return canvas;
}

/* The curl of a noise, which swirls without piling anything up. Its speeds have a deviation of 1.
 */
static struct flow eddies(uint32_t seed)
{
    enum { FLOW_SIDE = SIDE / 2 };
    struct canvas stream = swells(FLOW_SIDE, 4, 6, 0.31, seed);
    struct flow flow = {canvas_create(stream.size), canvas_create(stream.size)};
    for (int y = 0; y < FLOW_SIDE; y++) {
        for (int x = 0; x < FLOW_SIDE; x++) {
            *canvas_at(&flow.x, x, y) =
                *canvas_at(&stream, x, y + 1) - *canvas_at(&stream, x, y - 1);
            *canvas_at(&flow.y, x, y) =
                *canvas_at(&stream, x - 1, y) - *canvas_at(&stream, x + 1, y);
        }
    }
    canvas_finish(&stream);
    canvas_standardise(&flow.x, 0, 1);
    canvas_standardise(&flow.y, 0, 1);
    return flow;
}

/* Follows the flow back from each texel to where its cloud came from. */
static void stir(struct canvas *canvas, double distance, uint32_t seed)
{
    struct flow flow = eddies(seed);
    struct canvas before = canvas_copy(canvas);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double from_x = x;
            double from_y = y;
            for (int step = 0; step < FLOW_STEPS; step++) {
                double across = stretched(&flow.x, from_x, from_y);
                from_y -= distance / FLOW_STEPS * stretched(&flow.y, from_x, from_y);
                from_x -= distance / FLOW_STEPS * across;
            }
            *canvas_at(canvas, x, y) = (float)canvas_sample(&before, from_x, from_y);
        }
    }
    canvas_finish(&before);
    canvas_finish(&flow.x);
    canvas_finish(&flow.y);
}

/* Moves thick cloud farther than thin, which leaves each lump crisp on one side and trailing away
 * on the other. */
static void lean(struct canvas *canvas, double distance)
{
    struct canvas before = canvas_copy(canvas);
    struct canvas height = canvas_copy(canvas);
    canvas_blur(&height, 1);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double from_x = x;
            double from_y = y;
            for (int step = 0; step < FLOW_STEPS; step++) {
                double push = distance / FLOW_STEPS * canvas_sample(&height, from_x, from_y);
                from_x -= 0.6 * push;
                from_y += 0.8 * push;
            }
            *canvas_at(canvas, x, y) = (float)canvas_sample(&before, from_x, from_y);
        }
    }
    canvas_finish(&before);
    canvas_finish(&height);
}

/* Adds the youngest lumps, which the eddies have had no time to draw out. */
static void curdle(struct canvas *canvas, const struct sheet *sheet)
{
    static const int cells[] = {31, 59, 113, 211, 389};
    struct canvas roughness = swells(SIDE / 4, 6, 3, 0.6, sheet->seed + 4000);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            float *sample = canvas_at(canvas, x, y);
            double u = (x + CURD_DRAG * *sample) / SIDE;
            double v = (double)y / SIDE;
            double rough = rising(stretched(&roughness, x, y));
            double weight = sheet->curds * mix(0.25, 1.5, rough * rough);
            for (int i = 0; i < (int)(sizeof cells / sizeof *cells); i++) {
                *sample += (float)(weight * lump(sheet, u, v, cells[i]));
                weight *= CURD_GAIN;
            }
        }
    }
    canvas_finish(&roughness);
}

/* A sheet is several flakes, one behind another. Each ends at its own thickness, in an edge that is
 * crisp for a stretch and then melts away. */
static void flake(struct canvas *canvas, double strength, uint32_t seed)
{
    struct canvas before = canvas_copy(canvas);
    for (int i = 0; i < FLAKES; i++) {
        struct canvas level = swells(SIDE / 4, 5, 3, 0.5, seed + i);
        struct canvas crispness = swells(SIDE / 4, 7, 2, 0.5, seed + FLAKES + i);
        for (int y = 0; y < SIDE; y++) {
            for (int x = 0; x < SIDE; x++) {
                double inside = *canvas_at(&before, x, y) - 0.7 * stretched(&level, x, y);
                double crisp = rising(stretched(&crispness, x, y) - 0.3);
                *canvas_at(canvas, x, y) +=
                    (float)(strength * rising(inside * mix(1, 16, crisp * crisp)));
            }
        }
        canvas_finish(&level);
        canvas_finish(&crispness);
    }
    canvas_finish(&before);
}

/* Takes away everything larger than `radius`. */
static void keep_detail(struct canvas *canvas, int radius)
{
    struct canvas blurred = canvas_copy(canvas);
    canvas_blur(&blurred, radius);
    for (int i = 0; i < canvas_count(canvas); i++)
        canvas->samples[i] -= blurred.samples[i];
    canvas_finish(&blurred);
}

static int bake_sheet(struct canvas *canvas, const struct sheet *sheet)
{
    *canvas = lumps(sheet);
    stir(canvas, sheet->stirring, sheet->seed + 3000);
    curdle(canvas, sheet);
    lean(canvas, sheet->lean);
    flake(canvas, sheet->flakes, sheet->seed + 5000);
    if (sheet->largest)
        keep_detail(canvas, sheet->largest);
    canvas_standardise(canvas, 0.5, DEVIATION);
    return 1;
}

int bake_night_veil(struct canvas channels[4])
{
    static const struct sheet veil = {.seed = 71,
                                      .gain = 0.63,
                                      .billows = 0.4,
                                      .stirring = 7,
                                      .lean = 5,
                                      .curds = 0.42,
                                      .ripples = 0.12,
                                      .flakes = 0.55};
    return bake_sheet(channels, &veil);
}

int bake_night_wisps(struct canvas channels[4])
{
    static const struct sheet wisps = {.seed = 353,
                                       .gain = 0.76,
                                       .billows = 0.45,
                                       .stirring = 6,
                                       .lean = 3,
                                       .curds = 0.75,
                                       .flakes = 0.3,
                                       .largest = 28};
    return bake_sheet(channels, &wisps);
}

int bake_night_scud(struct canvas channels[4])
{
    static const struct sheet scud = {.seed = 907,
                                      .gain = 0.58,
                                      .billows = 0.6,
                                      .stirring = 7,
                                      .lean = 4,
                                      .curds = 0.3,
                                      .flakes = 0.25};
    return bake_sheet(channels, &scud);
}
