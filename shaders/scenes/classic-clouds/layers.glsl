// Six octaves, each at twice the frequency and half the weight of the last. The two broad ones are
// found at the vertices, where they need not tile or fit in 8 bits. The four fine ones are baked.

const int FINE_OCTAVES = 4;
const float FIRST_WEIGHT = 32.0 / 63.0, SECOND_WEIGHT = 16.0 / 63.0, FINE_WEIGHT = 15.0 / 63.0;

// Lengths are in cells of the first octave.
const float FINE_FREQUENCY = 4.0;
const float TILE_WIDTH = 8.0;
const float WIND_PERIOD = 320.0;

// A turn of 37 degrees, to keep the octaves' grids out of line. It maps WIND_PERIOD to a whole
// number of NOISE_PERIODs, as it comes from a triangle with sides of 3, 4 and 5.
const mat2 ASKEW = mat2(0.8, 0.6, -0.6, 0.8);
const float NOISE_PERIOD = WIND_PERIOD / 5.0;

const vec2 TOWARD_SUN = vec2(0.5, 0.85);
