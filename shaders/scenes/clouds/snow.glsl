// Where the snow just in front of the camera lies in the tile of flakes.
//
// A `point` is measured in sides of a square of the screen's area. Whatever multiplies the phase
// `fall` is a whole number, so that it can wrap.
#include "coverage.glsl"
#include "wind.glsl"
uniform float fall;
uniform vec2 gusts;

// Two waves, which sway the flakes and keep them from falling in step.
vec2 turbulence(vec2 point, float rate)
{
    const vec2 FIRST_WAVE = vec2(0.7, 1.1), SECOND_WAVE = vec2(-1.5, 0.9);
    const vec2 SWAY = vec2(0.006, 0.0025); // in tiles
    const float SECOND_EXTRA_RATE = 27.0, WARP = 0.2, SECOND_WEIGHT = 0.7;
    vec2 first = unit_circle(dot(point, FIRST_WAVE) + rate * fall);
    vec2 second =
        unit_circle(dot(point, SECOND_WAVE) + (rate + SECOND_EXTRA_RATE) * fall + WARP * first.x);
    return SWAY * (first + SECOND_WEIGHT * second.yx);
}

// A flake is drawn out a little along its path, the more so in a wind.
vec2 motion_blurred(vec2 point)
{
    const float SLANT_PER_SPEED = 0.45, TOP_SPEED = 6.0, CALM_BLUR = 0.12, WIND_BLUR = 0.3;
    vec2 path = normalize(vec2(SLANT_PER_SPEED * min(speed, TOP_SPEED) * rightward_wind(), -1.0));
    return point -
           path * (dot(point, path) * (CALM_BLUR + WIND_BLUR * abs(path.x * path.x * path.x)));
}

// Flurries and lulls, which pass down the picture. This is from -1 to 1.
float flurry(vec2 point)
{
    const vec2 WAVE = vec2(0.55, 0.5), WARP_WAVE = vec2(0.9, 0.3);
    const float RATE = 23.0, WARP_RATE = 17.0, SWELL_RATE = 7.0;
    float warp = 0.25 * unit_circle(dot(point, WARP_WAVE) + WARP_RATE * fall).x;
    float wave = unit_circle(dot(point, WAVE) - gusts.x + RATE * fall + warp).x;
    float swell = 0.7 + 0.3 * unit_circle(SWELL_RATE * fall).x;
    return wave * swell;
}

vec2 snow_uv(vec2 point, float scale, float plane)
{
    const float SNOW_RATE = 22.0;    // tiles for each turn of `fall`
    const float PLANE_OFFSET = 0.37; // in tiles, so that each plane has its own part of one
    const float EDDY_SCALE_STEP = 0.3, EDDY_RATE = 43.0, EDDY_RATE_STEP = 9.0;
    vec2 fallen = fract(vec2(-gusts.x, (SNOW_RATE - plane) * fall));
    return scale * motion_blurred(point) + fallen +
           turbulence(point * (1.0 + EDDY_SCALE_STEP * plane) + plane,
                      EDDY_RATE + EDDY_RATE_STEP * plane) +
           PLANE_OFFSET * plane;
}

vec2 snow_point(vec2 position)
{
    return 0.5 * position * u_screen * inversesqrt(u_screen.x * u_screen.y);
}

// The uv of the near plane of flakes, and of the far one. `position` is -1 to 1 each way across the
// picture.
vec4 flake_places(vec2 position)
{
    const vec2 SCALES = vec2(0.46, 1.05); // tiles for each unit of a point
    vec2 point = snow_point(position);
    return vec4(snow_uv(point, SCALES.x, 0.0), snow_uv(point, SCALES.y, 1.0));
}

// It is 1, which leaves no flakes, as the snow ends or if the user has cleared the sky.
float flake_threshold(vec2 position)
{
    const float LIGHT_SNOW = 0.1; // in centimetres an hour
    const float SPARSE = 0.4, FLURRY_DEPTH = 0.06;
    Coverage coverage = coverage_for(shown_sun_altitude());
    float level =
        SPARSE * (1.0 - snowfall(coverage)) + FLURRY_DEPTH * flurry(snow_point(position));
    return mix(1.0, max(level, 0.0),
               smoothstep(0.0, LIGHT_SNOW, u_weather_snow) * cloud_overhead(coverage));
}
