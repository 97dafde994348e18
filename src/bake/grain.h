/* Noise on a plane, read from one tile, for recipes that need tens of millions of samples. */
#pragma once

/* Its mean is 0 and its deviation about 1. It changes over a distance of 1. */
double grain(double x, double y);
/* Octaves of it, from `size` down, each half as large and `gain` times as strong as the last. */
double grain_octaves(double x, double y, double size, int octaves, double gain);
