// What backdrop.vert hands to backdrop.frag, beside the moon. The axes are east, up and north.
varying vec3 v_ray;     // as camera_ray() gives it
varying vec4 v_forward; // the ray at the centre, and the angle that a pixel spans there
