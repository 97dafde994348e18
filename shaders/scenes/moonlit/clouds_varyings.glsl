// What clouds.vert hands to clouds.frag. With any more, a Pi 0 to 3 would run short of registers.
varying vec4 v_veil, v_scud; // the place in each sheet's own tile (xy), and in the wisps' (zw)
varying vec3 v_shreds;       // their place in the veil's tile, and what the weather adds to them
varying vec2 v_moonward;     // a place in the scud's tile, a little nearer to the moon
varying vec2 v_weather;      // what it adds to the veil and the scud
varying float v_contrast;    // from scud_contrast()
varying vec2 v_light;        // the light that is scattered once, and many times
varying vec3 v_corona;       // the colour of the first of those, less white
varying float v_hiding;      // how quickly cloud hides what is behind it
varying float v_mist;        // the glow of the air below the clouds
varying vec3 v_fall;         // the Fall's place
varying vec2 v_spots;        // its strength, and its faintest spot
varying float v_grain;       // what even_grain() takes the fraction of

// The lattice of the veil's tile, which the cloudlets and the cirrus share.
const mat2 VEIL = mat2(2.0, -1.0, 1.0, 3.0);
