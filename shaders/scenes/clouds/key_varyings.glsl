// What is the same all over a key. Its vertex shader works that out, which spares every pixel.
varying vec4 v_camera; // its half size and its pitch
varying vec4 v_sun;    // with its altitude
varying vec3 v_moon, v_coverage;
