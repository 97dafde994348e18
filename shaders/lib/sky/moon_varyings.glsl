// What moon.vert hands to moon.frag.
varying vec3 v_moon_point;  // xy from the disc's centre, and z a pixel's size, in moon radii
varying vec3 v_moon_sun;    // in the moon's own axes
varying vec3 v_moon_light;  // exposure, earthshine, and how matt the ground looks
varying vec3 v_moon_shadow; // xy from the centre of Earth's shadow, and z the umbra's radius
