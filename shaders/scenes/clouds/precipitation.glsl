// Where the snow or the rain just in front of the camera lies in the tiles of flakes. Raindrops are
// the same flakes, drawn out into streaks. Where both fall, the snow is shown.
//
// A `point` is measured in sides of a square of the screen's area. Whatever multiplies the phase
// `fall` is a whole number, so that it can wrap.
#include "coverage.glsl"
#include "wind.glsl"
uniform float fall;
uniform vec2 gusts;

// There are three planes of flakes, numbered 0 to 2 from the nearest.
struct Precipitation {
    vec2 near_uv, middle_uv, far_uv;
    float threshold;  // the level to subtract from a tile
    float brightness; // of what is left
};

const Precipitation NO_PRECIPITATION = Precipitation(vec2(0.0), vec2(0.0), vec2(0.0), 0.0, 0.0);

// Tiles for each unit of a point, in the three planes.
const vec3 SNOW_SCALES = vec3(0.21, 0.52, 0.88), RAIN_SCALES = vec3(0.9, 1.4, 2.0);
const float NEAR_TILES = 2.0;    // to one of the far tile, since its flakes are twice as large
const float PLANE_OFFSET = 0.37; // in tiles, so that each plane has its own part of one
const float SNOW_RATE = 22.0, RAIN_RATE = 71.0;  // tiles for each turn of `fall`
const float LEAST_SNOW = 0.01, LIGHT_SNOW = 0.1; // in centimetres an hour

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
    const float EDDY_SCALE_STEP = 0.3, EDDY_RATE = 43.0, EDDY_RATE_STEP = 9.0;
    vec2 fallen = fract(vec2(-gusts.x, (SNOW_RATE - plane) * fall));
    return scale * motion_blurred(point) + fallen +
           turbulence(point * (1.0 + EDDY_SCALE_STEP * plane) + plane,
                      EDDY_RATE + EDDY_RATE_STEP * plane) +
           PLANE_OFFSET * plane;
}

// Moving a little sideways, the tile brings no drop back to the same place.
vec2 rain_uv(vec2 point, float scale, float plane)
{
    const float STRETCH = 0.042, NEAR_SLANT = 0.85, SLANT_STEP = 0.07;
    point.x += point.y * wind_slant() * (NEAR_SLANT - SLANT_STEP * plane);
    return scale * vec2(1.0, STRETCH * scale) * point + fract(vec2(1.0, RAIN_RATE) * fall) +
           PLANE_OFFSET * plane;
}

vec2 flake_uv(vec2 point, float snow_scale, float rain_scale, float plane)
{
    return u_weather_snow > LEAST_SNOW ? snow_uv(point, snow_scale, plane)
                                       : rain_uv(point, rain_scale, plane);
}

// The threshold and the brightness. Rain and snow have both faded out where one gives way to the
// other.
vec2 flake_levels(Coverage coverage)
{
    const float SPARSE_SNOW_THRESHOLD = 0.45, SPARSE_RAIN_THRESHOLD = 0.3;
    const float SPARSE_SNOW_BRIGHTNESS = 0.7, DENSE_SNOW_BRIGHTNESS = 0.42, RAIN_BRIGHTNESS = 0.115;
    float snow = smoothstep(LEAST_SNOW, LIGHT_SNOW, u_weather_snow) * cloud_overhead(coverage);
    float rain = (1.0 - smoothstep(0.0, LEAST_SNOW, u_weather_snow)) * sqrt(rainfall(coverage));
    return u_weather_snow > LEAST_SNOW
               ? vec2(mix(SPARSE_SNOW_THRESHOLD, 0.0, snowfall(coverage)),
                      snow * mix(SPARSE_SNOW_BRIGHTNESS, DENSE_SNOW_BRIGHTNESS, snowfall(coverage)))
               : vec2(SPARSE_RAIN_THRESHOLD * (1.0 - rainfall(coverage)) *
                          (1.0 - rainfall(coverage)),
                      RAIN_BRIGHTNESS * rain);
}

// `position` is -1 to 1 each way across the picture.
Precipitation precipitation_at(vec2 position, Coverage coverage, float sun_altitude)
{
    const float FLURRY_DEPTH = 0.06, NIGHT_BRIGHTNESS = 0.6;
    vec2 point = 0.5 * position * u_screen * inversesqrt(u_screen.x * u_screen.y);
    vec2 near_uv = flake_uv(point, SNOW_SCALES.x, RAIN_SCALES.x, 0.0);
    vec2 middle_uv = flake_uv(point, SNOW_SCALES.y, RAIN_SCALES.y, 1.0);
    vec2 far_uv = flake_uv(point, SNOW_SCALES.z, RAIN_SCALES.z, 2.0);
    vec2 levels = flake_levels(coverage);
    float threshold = levels.x + FLURRY_DEPTH * (1.0 + flurry(point));
    float brightness = levels.y * mix(NIGHT_BRIGHTNESS, 1.0, smoothstep(-9.0, 6.0, sun_altitude));
    if (is_eclipse())
        brightness *= mix(1.0, NIGHT_BRIGHTNESS, totality());
    return Precipitation(NEAR_TILES * near_uv, middle_uv, far_uv, threshold, brightness);
}
