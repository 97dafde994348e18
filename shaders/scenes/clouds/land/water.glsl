// The lake's surface, for screen.frag. A `slope` is in deviations of the ripples' own, and `dip` is
// the tangent of the angle below the horizon.
#include "light.glsl"
#include "ripples.glsl"
uniform sampler2D ripples, land_light;
uniform float lapping;
uniform vec2 gusts, u_screen;

struct Surface {
    vec2 slope;    // across and along the view
    float sparkle; // from about -1 to 1, for which ripples glitter first
};

// Each drop's ring spreads and fades in a part of the cycle. That part grows with the rain.
float rain_rings(vec2 place)
{
    const float CYCLES = 190.0, WAVELENGTH = 0.3;
    vec2 drop = texture2D(ripples, place).ba;
    float age = fract(CYCLES * lapping + drop.y) * (1.25 + 1.5 / (0.5 + u_weather_rain));
    float front = (drop.x - age) / WAVELENGTH;
    return front * max(1.0 - abs(front), 0.0) * (1.0 - drop.x);
}

// `u` is from 0 to 1 across the picture.
Surface water_surface(float u, float dip)
{
    // A ripple's height shrinks with distance just as its width does, until it is too small to draw.
    const float FARTHEST_DIP = 0.05, DEVIATION = 0.15;
    float scale = 1.0 / (dip + FARTHEST_DIP);
    vec2 place = vec2((u - 0.5) * scale * sqrt(u_screen.x / u_screen.y), log2(scale));
    float breeze = texture2D(ripples, place * vec2(0.005, 0.16) + vec2(lapping, 0.0)).g;
    vec2 swell = texture2D(ripples, place * vec2(0.15, 1.1) + vec2(2.0, 9.0) * lapping).rg;
    vec2 chop = texture2D(ripples, place * vec2(-0.62, 2.6) + vec2(gusts.x, -14.0 * lapping), -0.7).rg;
    float roughness = (0.25 + water_roughness()) * max(3.6 * breeze - 0.8, 0.2);
    vec2 slope = (swell + chop - 1.0) * (0.7 / DEVIATION) * roughness + vec2(0.0, 0.8 * roughness);
#ifdef WEATHER_KNOWN
    if (u_weather_rain > 0.0)
        slope.y += 20.0 * smoothstep(0.02, 0.1, dip) * rain_rings(place * vec2(0.27, 1.5) + 0.03 * swell);
#endif
    return Surface(slope, (chop.y + 0.5 * swell.x - 0.75) * 3.0);
}

// How far a slope moves what it mirrors, as a share of the picture.
vec2 mirror_offset(vec2 slope, float dip)
{
    return vec2(0.25, -1.0) * slope * min(0.16 * dip + 0.003, 0.02);
}

// `mirrored` is what mirror_image() gives. What is not mirrored is the dark green of the depths.
vec3 water_colour(vec4 mirrored, Surface surface, float dip)
{
    const vec3 DEPTHS = vec3(0.2, 0.29, 0.32);
    vec3 colour = mirrored.rgb * mix(DEPTHS, vec3(1.0), 0.93 * exp2(-3.9 * dip - 0.15 * surface.slope.y));
    float glitter = smoothstep(0.0, 0.9, surface.sparkle + 0.9 * mirrored.a - 0.3) * mirrored.a;
    if (glitter > 0.0) {
        vec3 tint = texture2D(land_light, vec2(0.5, (DIRECT_ROW + 0.5) / LAND_LIGHT_ROWS)).rgb;
        colour += (1.0 - colour) * min(1.5 * glitter, 1.0) * tint / (max(tint.r, tint.b) + 0.01);
    }
    return colour;
}
