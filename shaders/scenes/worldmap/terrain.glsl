// Height is eight octaves of noise. The two broad ones are found at the vertices, where they need
// not tile or fit in 8 bits. The six fine ones are baked.

const int FINE_OCTAVES = 6;
const float FIRST_WEIGHT = 0.5, SECOND_WEIGHT = 0.25, FINE_WEIGHT = 0.25;

// Lengths are in cells of the first octave.
const float FINE_FREQUENCY = 4.0;
const float TILE_WIDTH = 4.0;
const float TRAVEL_PERIOD = 260.0;

// Turns that keep the octaves' grids out of line with each other and with the screen. They come
// from whole-sided triangles, so they map TRAVEL_PERIOD to whole NOISE_PERIODs and TILE_WIDTHs.
const mat2 FIRST_TURN = mat2(4.0, 3.0, -3.0, 4.0) / 5.0;
const mat2 SECOND_TURN = mat2(3.0, 4.0, -4.0, 3.0) / 5.0;
const mat2 FINE_TURN = mat2(12.0, -5.0, 5.0, 12.0) / 13.0;
const float NOISE_PERIOD = TRAVEL_PERIOD / 5.0;

const float SHORE = 0.6, SNOW_START = 0.7, SNOW_FULL = 0.95;

// Maps are lit from the upper left. The baked tile holds slopes this steep each way.
const vec2 TOWARD_SUN = vec2(-0.7, 0.7);
const float STEEPEST = 4.0;
