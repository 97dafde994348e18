/* Maps of the three layers of cloud, as seen from above. Each is a grey tile. */
#include "bake/noise.h"
#include "bake/recipes.h"

enum { SIDE = 1024 };

static const double DEVIATION = 0.15;

/* Thermals of many sizes, some of them lined up in streets along the wind. */
static double thermals(double u, double v)
{
    double bent_u = u + 0.006 * fractal_noise(u, v, 24, 3, 0.55, 41);
    double bent_v = v + 0.006 * fractal_noise(u, v, 24, 3, 0.55, 42);
    double large = 0.5 + fractal_noise(u, v, 5, 2, 0.6, 43);
    return -mix(0.35, 1.4, clamp(large, 0, 1)) * (cell_distance(bent_u, bent_v, 15, 44) - 0.43) -
           0.72 * (cell_distance(bent_u, bent_v, 31, 45) - 0.43) -
           0.22 * (cell_distance(bent_u, bent_v, 67, 46) - 0.43) +
           0.55 * fractal_noise(u, v, 9, 6, 0.66, 47) + 0.3 * gradient_noise(u, 4 * v, 5, 48);
}

int bake_cloud_low(struct canvas channels[4])
{
    channels[0] = canvas_paint(thermals, SIDE, DEVIATION);
    return 1;
}

/* Cloudlets, which are large here and small there, and fall into ripples in places. */
static double cloudlets(double u, double v)
{
    double bent_u = u + 0.011 * fractal_noise(u, v, 17, 5, 0.62, 51);
    double bent_v = v + 0.011 * fractal_noise(u, v, 17, 5, 0.62, 52);
    double coarse = smoothstep(-0.3, 0.3, fractal_noise(u, v, 4, 2, 0.5, 53));
    double rippled = smoothstep(-0.1, 0.4, fractal_noise(u, v, 3, 2, 0.5, 54));
    double swing = 0.04 * fractal_noise(u, v, 4, 2, 0.5, 55);
    return -mix(0.2, 0.9, coarse) * (cell_distance(bent_u, bent_v, 36, 56) - 0.43) -
           mix(0.8, 0.45, coarse) * (cell_distance(bent_u, bent_v, 75, 57) - 0.43) +
           0.9 * rippled * gradient_noise(7 * (bent_u + swing) + 2 * v, v, 8, 58) +
           0.45 * fractal_noise(u, v, 6, 7, 0.82, 59);
}

int bake_cloud_middle(struct canvas channels[4])
{
    channels[0] = canvas_paint(cloudlets, SIDE, DEVIATION);
    return 1;
}

/* Where ice forms: in grains, within tufts, within bands. */
static double tufts(double u, double v)
{
    double bent = v + 0.06 * fractal_noise(u, v, 3, 3, 0.5, 60);
    return 0.9 * fractal_noise(u + bent, 3 * bent, 3, 2, 0.8, 61) +
           fractal_noise(u, v, 13, 6, 0.86, 62);
}

static double shear(double u, double v)
{
    return fractal_noise(u, v, 2, 5, 0.5, 63);
}

/* Ice falls from each tuft into a different wind, which draws it out into a hooked tail. This walks
 * back up the tails that pass through a place. In some regions the ice has not fallen far. */
static double ice_at(const struct canvas *source, const struct canvas *turns, double x, double y)
{
    enum { STEPS = 90 };
    double fallen = smoothstep(0.3, 0.65, canvas_sample(turns, y + 300, x));
    double sum = (9 - 6 * fallen) * canvas_sample(source, x, y);
    for (int step = 0; step < STEPS; step++) {
        double left = 1 - (double)step / STEPS;
        sum += (0.1 + 0.3 * fallen) * left * left * canvas_sample(source, x, y);
        double slope = 3.2 * (canvas_sample(turns, x, y) - 0.5) + 0.5 - 0.008 * step;
        double length = (0.7 + 0.022 * step) / sqrt(1 + slope * slope);
        x += length;
        y += length * slope;
    }
    return sum;
}

/* The value grows as the square root of the amount of ice, which keeps thin veils smooth. */
int bake_cloud_high(struct canvas channels[4])
{
    struct canvas source = canvas_paint(tufts, SIDE, DEVIATION);
    for (int i = 0; i < canvas_count(&source); i++) {
        float excess = fmaxf(0, source.samples[i] - 0.5F);
        source.samples[i] = 5 * excess * excess * excess;
    }
    struct canvas turns = canvas_paint(shear, SIDE, DEVIATION);
    channels[0] = canvas_create(source.size);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double u = (double)x / SIDE;
            double v = (double)y / SIDE;
            double ice = ice_at(&source, &turns, x + 9 * fractal_noise(u, v, 17, 5, 0.56, 64),
                                y + 9 * fractal_noise(u, v, 17, 5, 0.56, 65));
            ice *= exp(0.8 * fractal_noise(u, v, 47, 4, 0.8, 66));
            *canvas_at(&channels[0], x, y) = (float)sqrt(ice / (ice + 0.9));
        }
    }
    canvas_finish(&source);
    canvas_finish(&turns);
    return 1;
}
