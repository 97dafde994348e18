// How the moon is turned and lit, for a vertex shader. It follows the parameters `phase` and
// `orientation`. Lengths are in moon radii, with x right, y up and z toward the viewer.
#include "lib/geometry.glsl"
#include "lib/sky/moon_axes.glsl"

uniform float phase, u_moon_size;
uniform vec3 u_moon_sun, u_moon_north_sun;
uniform vec4 u_moon_shadow, u_moon_north_shadow;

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
vec4 moon_shadow()
{
    const float FAR_OFF = 10.0;
#if !defined(PHASE_REAL)
    vec4 shadow = vec4(FAR_OFF, 0.0, 2.7, 4.7);
#elif defined(ORIENTATION_NORTH)
    vec4 shadow = u_moon_north_shadow;
#else
    vec4 shadow = u_moon_shadow;
#endif
    return vec4(shadow.xy * FAR_OFF / max(length(shadow.xy), FAR_OFF), shadow.zw);
}

// The share of the moon's diameter that is in the umbra.
float moon_eclipse()
{
    vec4 shadow = moon_shadow();
    return clamp(0.5 * (shadow.z + 1.0 - length(shadow.xy)), 0.0, 1.0);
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
    vec2 shadow = moon_shadow().xy;
    float eclipse = moon_eclipse();
    vec2 sunward = sun.xy / max(length(sun.xy), 0.02);
    vec2 shadeward = shadow / max(length(shadow), 0.02);
    return 0.42 * (1.0 - sun.z) * sunward -
           0.9 * eclipse * smoothstep(0.0, 0.15, 1.0 - eclipse) * shadeward;
}

// Its apparent diameter over the mean.
float moon_scale()
{
    return u_moon_size;
}
