// The rows of the pass `land-light`. The first three hold light as the screen shows it, by its
// square root, so that the land follows the exposure of the sky.
const float LAND_LIGHT_ROWS = 5.0; // as in scene.ini
const float HAZE_ROW = 0.0;        // the sky just above the horizon, in each column of the picture
const float SKY_ROW = 1.0;         // what the sky gives to the sides that face us
const float DIRECT_ROW = 2.0;      // the sun's or the moon's, over MOST_DIRECT
const float DIRECTION_ROW = 3.0;   // toward that, from -1 to 1
const float WEATHER_ROW = 4.0;     // the cover of cloud, the snowfall and the rainfall
const float MOST_DIRECT = 3.0;
