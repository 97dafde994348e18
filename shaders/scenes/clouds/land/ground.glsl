// What both kinds of land share: its bearings, its snow, and the air in front of it.
#include "../lighting.glsl"
#include "../weather.glsl"
#include "../wind.glsl"
#include "light.glsl"
#include "varyings.glsl"
uniform sampler2D land_light;

struct Ground {
    vec3 albedo;
    float direct; // the share of the direct light that falls on it
    float path;   // through the air, in kilometres
    float coverage;
    float rim; // 1 on the skyline, and 0 or less where the rim of cloud above it ends
};

vec3 code_in(float row)
{
    return texture2D(land_light, vec2(v_uv.x, (row + 0.5) / LAND_LIGHT_ROWS)).rgb;
}

vec3 light_in(float row)
{
    vec3 level = code_in(row);
    return level * level;
}

vec3 light_direction()
{
    return 2.0 * code_in(DIRECTION_ROW) - 1.0;
}

float cloud_cover()
{
    return code_in(WEATHER_ROW).r;
}

// An angle of up to a quarter turn, in turns. The fit is Hastings', and is within 0.01 degrees.
float turns_of(float opposite, float adjacent)
{
    float half_tangent = opposite / (adjacent + length(vec2(opposite, adjacent)));
    float squared = half_tangent * half_tangent;
    return half_tangent *
           (0.31806 + squared * (-0.10223 + squared * (0.04656 - 0.01241 * squared)));
}

float bearing_turns()
{
    return v_view.x + turns_of(v_ray.x, v_ray.z);
}

// From 0 to 1 as snow covers open ground.
float snow_cover()
{
    const float COVERING_DEPTH = 3.0, COVERING_FALL = 0.4; // in centimetres, and those an hour
    return min(u_weather_snow_depth / COVERING_DEPTH + u_weather_snow / COVERING_FALL, 1.0);
}

// The optical depth of a kilometre of fog, rain and snow. A fog is drawn thinner than it is
// reported, so that the nearest land still shows. Rain is thickest where its curtains darken the
// `level` of the sky behind.
float murk(float level)
{
    const float PER_HAZE = 0.4, THICKEST = 0.55, PER_FALL = 0.1, IN_CURTAIN = 0.6;
    float haze = PER_HAZE * haze_optical_depth();
    vec2 falling = code_in(WEATHER_ROW).gb;
    return haze / (1.0 + haze / THICKEST) + PER_FALL * falling.x +
           IN_CURTAIN * falling.y * (1.0 - smoothstep(0.5, 0.82, level));
}

// Clear air scatters blue most, so the middle distance is blue. The farthest is as pale as the sky.
vec3 air_transmittance(float kilometres)
{
    const vec3 CLEAR_AIR = vec3(0.052, 0.062, 0.085);
    return exp2(-kilometres * CLEAR_AIR);
}
