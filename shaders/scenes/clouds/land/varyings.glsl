// What land.vert hands to land.frag.
varying vec3 v_ray;  // as camera_ray() gives it
varying vec2 v_uv;   // in the picture
varying vec2 v_view; // the camera's bearing in turns, and the angle that a pixel spans
