// What screen.vert hands to screen.frag.
#include "land/kind.glsl"

// Where each layer's cloud lies in the keys: xy in the key before, and zw in the key after. The
// last three are to be added to the first, in the shares that flow.frag gives.
varying vec4 v_high, v_low, v_low_top, v_middle;

// While it snows, the uv of two planes of flakes. Otherwise a premultiplied colour that makes the
// stars twinkle.
varying vec4 v_specks;
varying float v_flurry; // the level to subtract from the tile of flakes

// The uv in the backdrop, and the tangent of the angle below the horizon. With a lake, w is that of
// the angle to the right. With other land, it is negative above all of that.
varying vec4 v_land;
