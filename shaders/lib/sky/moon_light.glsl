// How the moon is turned and lit, for a vertex shader. It follows the parameters `phase` and
// `orientation`. Lengths are in moon radii, with x right, y up and z toward the viewer.
#include "lib/geometry.glsl"
#include "lib/sky/moon_axes.glsl"

uniform float phase, u_moon_size;
uniform vec3 u_moon_sun, u_moon_north_sun;
uniform vec4 u_moon_shadow, u_moon_north_shadow;

const float MOON_FAR_OFF = 10.0;
const vec3 MOON_WHITE = vec3(1.0, 0.98, 0.95);
const vec3 MOON_COPPER = vec3(1.0, 0.45, 0.24);

// The unit vector toward the sun.
vec3 moon_sun()
{
#if !defined(PHASE_REAL)
    vec3 pole = vec3(0.0, 0.0, 1.0) * MOON_AXES;
    vec3 east = normalize(vec3(pole.y, -pole.x, 0.0));
    vec2 turn = unit_circle(phase);
    return normalize(turn.y * east - turn.x * cross(east, pole));
#elif defined(ORIENTATION_NORTH)
    return u_moon_north_sun;
#else
    return u_moon_sun;
#endif
}

// The centre of Earth's shadow, and the radii of its umbra and penumbra.
vec4 moon_true_shadow()
{
#if !defined(PHASE_REAL)
    return vec4(MOON_FAR_OFF, 0.0, 2.7, 4.7);
#elif defined(ORIENTATION_NORTH)
    return u_moon_north_shadow;
#else
    return u_moon_shadow;
#endif
}

// The same, but never so far off that a varying would lose precision.
vec4 moon_shadow()
{
    vec4 shadow = moon_true_shadow();
    float squared = max(dot(shadow.xy, shadow.xy), MOON_FAR_OFF * MOON_FAR_OFF);
    return vec4(shadow.xy * MOON_FAR_OFF * inversesqrt(squared), shadow.zw);
}

// One over the length of a vector that may be 0.
float moon_per_length(vec2 vector)
{
    return inversesqrt(max(dot(vector, vector), 1e-12));
}

// The share of the moon's diameter that is in the umbra.
float moon_eclipse()
{
    vec4 shadow = moon_true_shadow();
    float apart = dot(shadow.xy, shadow.xy) * moon_per_length(shadow.xy);
    return clamp(0.5 * (shadow.z + 1.0 - apart), 0.0, 1.0);
}

// From 0 at new moon to 1 at full, as an eye that adapts would judge it.
float moon_brightness()
{
    float fraction = 0.5 + 0.5 * moon_sun().z;
    return fraction * mix(0.6, 1.0, fraction) * mix(1.0, 0.14, moon_eclipse());
}

// The colour of its light.
vec3 moon_tint()
{
    return mix(MOON_WHITE, MOON_COPPER, smoothstep(0.75, 1.0, moon_eclipse()));
}

// The middle of the lit part.
vec2 moon_light_centre()
{
    vec3 sun = moon_sun();
    vec2 shadow = moon_true_shadow().xy;
    float eclipse = moon_eclipse();
    float sunward = 0.42 * (1.0 - sun.z) * min(moon_per_length(sun.xy), 50.0);
    float shadeward = 0.9 * eclipse * smoothstep(0.0, 0.15, 1.0 - eclipse) *
                      min(moon_per_length(shadow), 50.0);
    return sunward * sun.xy - shadeward * shadow;
}

// Its apparent diameter over the mean.
float moon_scale()
{
    return u_moon_size;
}
