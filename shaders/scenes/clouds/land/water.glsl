// The lake's surface, for screen.frag. A `slope` is across and along the view, in deviations of the
// ripples' own.
#include "light.glsl"
uniform sampler2D ripples;
uniform float lapping, speed;
uniform vec2 gusts;

struct Water {
    vec2 offset;       // of what it mirrors, as a share of the picture
    float reflectance; // as a share of a level
    float glitter;
};

vec2 ripple_slope(vec2 uv)
{
    const float GAIN = 4.7;
    return GAIN * texture2D(ripples, uv).rg - 0.5 * GAIN;
}

// Each drop's ring spreads and fades in a part of the cycle. That part grows with the rain.
float rain_rings(vec2 place)
{
    const float SPREAD_RATE = 190.0, WAVELENGTH = 0.3;
    vec2 drop = texture2D(ripples, place).ba;
    float age = fract(SPREAD_RATE * lapping + drop.y) * (1.5 + 3.0 / (1.0 + u_weather_rain));
    float front = (drop.x - age) / WAVELENGTH;
    return front * max(1.0 - abs(front), 0.0) * (1.0 - drop.x);
}

// `across` and `dip` are the tangents of the angles to the right and below the horizon. `to_light`
// is the slope that would mirror the sun or the moon.
Water water_at(float across, float dip, vec2 to_light)
{
    // A ripple's height shrinks with distance just as its width does, until it is too small to draw.
    const float FARTHEST_DIP = 0.035;
    float scale = 1.0 / (dip + FARTHEST_DIP);
    vec2 place = vec2(across * scale, log2(scale));
    float breeze = texture2D(ripples, place * vec2(0.006, 0.075) + vec2(lapping, 0.0)).g;
    float roughness = (0.25 + speed / (speed + 2.0)) * (3.0 * breeze - 0.5);
    vec2 slope = ripple_slope(place * vec2(0.13, 0.8) + vec2(2.0, 9.0) * lapping) +
                 ripple_slope(place * vec2(-0.29, 1.3) + vec2(gusts.x, -11.0 * lapping));
    vec2 miss = to_light - slope * (0.35 + 0.5 * roughness);
    float glitter = exp2(-1.6 * dot(miss, miss)) / (1.0 + 0.25 * dot(to_light, to_light));
    slope *= roughness;
#ifdef WEATHER_KNOWN
    if (u_weather_rain > 0.0)
        slope.y += 16.0 * smoothstep(0.03, 0.12, dip) * rain_rings(place * vec2(0.22, 0.85));
#endif
    // The sides of ripples that face us are seen most, and they mirror a higher sky.
    float tilt = slope.y + 0.9 * roughness;
    float reach = min(0.9 * dip + 0.002, 0.034);
    return Water(reach * vec2(0.1 * slope.x, tilt),
                 0.9 * exp2(-3.0 * dip - 0.055 * tilt), glitter);
}

// What is not mirrored is the dark green of the water itself.
vec3 water_colour(Water water, vec3 mirrored, vec3 glitter)
{
    const vec3 DEPTHS = vec3(0.16, 0.25, 0.28);
    vec3 colour = mirrored * mix(DEPTHS, vec3(1.0), water.reflectance);
    return colour + (1.0 - colour) * glitter * min(1.6 * water.glitter, 1.0);
}
