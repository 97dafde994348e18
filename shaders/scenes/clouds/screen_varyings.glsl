// What screen.vert hands to screen.frag.
varying vec4 v_flakes;     // the uv of the near ones, and of those behind them
varying vec2 v_far_flakes; // and of the farthest
varying vec2 v_fall;       // their threshold and their brightness

// Where each layer's cloud lies in the keys: xy in the key before, and zw in the key after. The
// last three are to be added to the first, in the shares that flow.frag gives.
varying vec4 v_high, v_low, v_low_top, v_middle;

varying vec4 v_twinkle; // a premultiplied colour, for where the sky is clear
