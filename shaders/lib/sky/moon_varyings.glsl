// What moon.vert hands to moon.frag.
varying vec3 v_moon_point;  // xy from the disc's centre, and z a pixel's size, in moon radii
varying vec3 v_moon_sun;    // in the moon's own axes
varying vec2 v_moon_light;  // exposure and earthshine
varying vec3 v_moon_relief; // how far shadows show, how matt the ground is, and the sun's lift
varying vec3 v_moon_shadow; // xy from the centre of Earth's shadow, and z the umbra's radius
