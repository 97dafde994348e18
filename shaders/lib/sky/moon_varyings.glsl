// What moon.vert hands to moon.frag.
varying vec3 v_moon_point;  // xy from the disc's centre, and z a pixel's size, in moon radii
varying vec3 v_moon_sun;    // in the moon's own axes
varying vec2 v_moon_light;  // exposure and earthshine
varying vec3 v_moon_relief; // moon_look(), for a shader that has registers to spare
varying vec3 v_moon_shadow; // xy from the centre of Earth's shadow, and z the umbra's radius

// How far shadows show (x), how matt the ground is (y), and how far the sun is lifted (z). Near full
// moon, each shadow hides behind what casts it, and the lift keeps the limb lit all round.
// `fullness` runs from -1 at new moon to 1 at full.
vec3 moon_look(float fullness)
{
    float ahead = max(fullness, 0.0);
    float sideways = sqrt(max(1.0 - ahead * ahead, 0.0));
    return vec3(smoothstep(0.05, 0.5, sideways), 0.3 * smoothstep(0.0, 0.9, 1.0 - fullness),
                0.08 * (1.0 - smoothstep(0.1, 0.3, sideways)));
}
