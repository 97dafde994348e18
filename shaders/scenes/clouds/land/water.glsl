// The lake's surface, for screen.frag. A `slope` is in deviations of the ripples' own, and `dip` is
// the tangent of the angle below the horizon.
#include "ripples.glsl"
uniform sampler2D ripples;
uniform float lapping;
uniform vec2 gusts;

struct Surface {
    float slope;   // toward the viewer
    float sparkle; // from about -1 to 1, for which ripples glitter first
};

// Each drop's ring spreads and fades in a part of the cycle. That part grows with the rain.
float rain_rings(vec2 place)
{
    const float CYCLES = 131.0, WAVELENGTH = 0.3;
    vec2 drop = texture2D(ripples, place).ba;
    float age = fract(CYCLES * lapping + drop.y) * max(3.0 - 0.5 * u_weather_rain, 1.4);
    float front = (drop.x - age) / WAVELENGTH;
    return front * max(1.0 - abs(front), 0.0) * (1.0 - drop.x) * min(4.0 * u_weather_rain, 1.0);
}

// `across` is the distance to the right of the picture's middle, in about the unit of `dip`.
Surface water_surface(float across, float dip)
{
    // A ripple's height shrinks with distance just as its width does, until it is too small to
    // draw.
    const float FARTHEST_DIP = 0.05, DEVIATION = 0.15;
    const vec2 BREEZE_TILES = vec2(0.006, 0.16), SWELL_TILES = vec2(0.19, 1.1);
    const vec2 CHOP_TILES = vec2(-0.78, 2.6), RING_TILES = vec2(0.33, 1.5);
    const float MEAN_SLOPE = 0.17, RING_SLOPE = 105.0;
    float scale = 1.0 / (dip + FARTHEST_DIP);
    vec2 place = vec2(across * scale, log2(scale));
    float breeze = texture2D(ripples, place * BREEZE_TILES + vec2(lapping, 0.0)).g;
    vec2 swell = texture2D(ripples, place * SWELL_TILES + vec2(2.0, 9.0) * lapping).rg;
    float chop = texture2D(ripples, place * CHOP_TILES + vec2(gusts.x, -14.0 * lapping), -0.7).g;
    float slope = (swell.y + chop + MEAN_SLOPE - 1.0) * (0.4 + 0.8 * water_roughness()) *
                  (max(3.6 * breeze - 0.8, 0.2) * (0.7 / DEVIATION));
    if (u_weather_rain > 0.0)
        slope += RING_SLOPE * min(dip, 0.15) * rain_rings(place * RING_TILES + 0.03 * swell);
    return Surface(slope, 3.0 * chop + 1.5 * swell.x - 2.25);
}

// How far a ripple moves what it mirrors, as a share of the picture.
vec2 mirror_offset(Surface surface, float dip)
{
    return vec2(0.5 * surface.sparkle, -surface.slope) * min(0.16 * dip + 0.003, 0.02);
}

// `mirrored` is what mirror_image() gives. What is not mirrored is the dark blue of the depths.
vec3 water_colour(vec4 mirrored, Surface surface, float dip)
{
    const vec3 DEPTHS = vec3(0.21, 0.27, 0.34), GLITTER = vec3(1.0, 0.9, 0.72);
    float reflectance = exp2(-3.3 * dip - 0.16 * surface.slope + 0.04);
    float glitter = clamp(surface.sparkle + mirrored.a - 0.55, 0.0, 0.6) * mirrored.a;
    return mirrored.rgb * (DEPTHS + (1.0 - DEPTHS) * reflectance) +
           GLITTER * (2.0 * glitter * (1.3 - mirrored.g));
}
