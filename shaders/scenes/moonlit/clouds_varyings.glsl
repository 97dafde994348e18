// What clouds.vert hands to clouds.frag. With any more, a Pi 0 to 3 would run short of registers.
varying vec4 v_veil, v_scud; // the place in each sheet's own tile (xy), and in the wisps' (zw)
varying vec2 v_shreds;       // their place in the veil's tile
varying vec2 v_moonward;     // a place in the scud's tile, a little nearer to the moon
varying vec3 v_weather;      // what it adds to the veil, the scud and the shreds
varying float v_contrast;    // of the scud and the shreds
varying vec2 v_light;        // the light that is scattered once, and many times
varying float v_warmth;      // how much thin cloud reddens that light
varying float v_hiding;      // how quickly cloud hides what is behind it
varying float v_mist;        // the glow of the air below the clouds
varying vec2 v_halo;         // the place in the pass `halo`
varying float v_grain;       // what even_grain() takes the fraction of

// The lattice of the veil's tile, which the cloudlets and the cirrus share.
const mat2 VEIL = mat2(2.0, -1.0, 1.0, 3.0);
