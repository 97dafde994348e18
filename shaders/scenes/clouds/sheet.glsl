// Reads a flat map of cloud that lies overhead.
uniform sampler2D veil_map;

// It is seen at a slant, for which a GPU picks too small a mipmap.
const float SHARPER = -1.6;

// About -0.5 to 0.5.
float sheet(sampler2D map, vec2 place)
{
    return texture2D(map, place, SHARPER).r - 0.5;
}
