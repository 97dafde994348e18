// The rows of the pass `land-light`. They hold light as the screen shows it, which is the square of
// a level, so that the land follows the exposure of the sky.
const float LAND_LIGHT_ROWS = 3.0; // as in scene.ini
const float HAZE_ROW = 0.0;        // the sky just above the horizon, in each column of the picture
const float SKY_ROW = 1.0;         // the mean of the sky
const float DIRECT_ROW = 2.0;      // the sun's or the moon's, over MOST_DIRECT
const float MOST_DIRECT = 3.0;
