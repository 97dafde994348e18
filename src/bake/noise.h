/* Noise from integer hashes and basic arithmetic alone, so every machine bakes the same bytes. */
#pragma once

#include <stdint.h>

/* From 0 up to 1. */
double hash_unit(int x, int y, uint32_t seed);

/* These repeat every 1 in u and v, and have `cells` cells in that distance. */
double gradient_noise(double u, double v, int cells, uint32_t seed); /* about -0.7 to 0.7 */
double cell_distance(double u, double v, int cells, uint32_t seed);  /* Worley's; 0 to about 1 */
/* Octaves of gradient noise, each at twice the frequency and `gain` times the weight. */
double fractal_noise(double u, double v, int cells, int octaves, double gain, uint32_t seed);
