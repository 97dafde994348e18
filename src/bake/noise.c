#include "bake/noise.h"

#include "bake/canvas.h"

/* The multipliers and shifts are those of Chris Wellons's "lowbias32" (public domain). */
static uint32_t hash_mix(uint32_t value)
{
    value = (value ^ value >> 16) * 0x7feb352dU;
    value = (value ^ value >> 15) * 0x846ca68bU;
    return value ^ value >> 16;
}

static uint32_t hash_point(int x, int y, uint32_t seed)
{
    return hash_mix((uint32_t)x + hash_mix((uint32_t)y + hash_mix(seed)));
}

double hash_unit(int x, int y, uint32_t seed)
{
    return hash_point(x, y, seed) / 4294967296.0;
}

/* Two numbers from 0 up to 1 for a cell of a repeating lattice. */
static void cell_pair(int x, int y, int cells, uint32_t seed, double pair[2])
{
    uint32_t hash = hash_point(wrap_index(x, cells), wrap_index(y, cells), seed);
    pair[0] = (hash & 0xffff) / 65536.0;
    pair[1] = (hash >> 16) / 65536.0;
}

static double quintic(double t)
{
    return t * t * t * (t * (6 * t - 15) + 10);
}

double gradient_noise(double u, double v, int cells, uint32_t seed)
{
    /* Each lattice gets its own offset, so that the zeros of several do not line up. */
    double x = u * cells + hash_unit(0, -1, seed);
    double y = v * cells + hash_unit(1, -1, seed);
    int left = (int)floor(x);
    int top = (int)floor(y);
    double corners[2][2];
    for (int j = 0; j < 2; j++) {
        for (int i = 0; i < 2; i++) {
            double slope[2];
            cell_pair(left + i, top + j, cells, seed, slope);
            corners[j][i] =
                (2 * slope[0] - 1) * (x - left - i) + (2 * slope[1] - 1) * (y - top - j);
        }
    }
    double across = quintic(x - left);
    return mix(mix(corners[0][0], corners[0][1], across), mix(corners[1][0], corners[1][1], across),
               quintic(y - top));
}

double cell_distance(double u, double v, int cells, uint32_t seed)
{
    double x = u * cells;
    double y = v * cells;
    int left = (int)floor(x);
    int top = (int)floor(y);
    double nearest = 4;
    for (int j = top - 1; j <= top + 1; j++) {
        for (int i = left - 1; i <= left + 1; i++) {
            double point[2];
            cell_pair(i, j, cells, seed, point);
            double dx = i + point[0] - x;
            double dy = j + point[1] - y;
            nearest = MIN(nearest, dx * dx + dy * dy);
        }
    }
    return sqrt(nearest);
}

double fractal_noise(double u, double v, int cells, int octaves, double gain, uint32_t seed)
{
    double sum = 0;
    double weight = 1;
    for (int octave = 0; octave < octaves; octave++) {
        sum += weight * gradient_noise(u, v, cells << octave, hash_mix(seed) + octave);
        weight *= gain;
    }
    return sum;
}
