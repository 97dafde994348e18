// Where the snow just in front of the camera lies in the tile of flakes.
//
// A `point` is measured in sides of a square of the screen's area. Whatever multiplies the phase
// `fall` is a whole number, so that it can wrap.
#include "weather.glsl"
#include "wind.glsl"
uniform float fall;
uniform vec2 gusts;

struct Snow {
    vec4 places;     // the uv of the near plane of flakes, and of the far one
    float threshold; // the level to subtract from the tile, which is 1 where there are no flakes
};

// `position` is -1 to 1 each way across the picture.
Snow snow_at(vec2 position)
{
    const vec4 SCALES = vec4(0.66, 0.56, 1.15, 1.0); // tiles for each unit of a point
    const vec4 SWAY = vec4(0.008, 0.003, 0.008, 0.003);
    const float NEAR_RATE = 22.0, FAR_RATE = 23.0; // tiles for each turn of `fall`
    vec2 point = 0.5 * position * u_screen * inversesqrt(u_screen.x * u_screen.y);
    // Two waves sway the flakes, and keep them from falling in step.
    vec2 first = unit_circle(dot(point, vec2(0.7, 1.1)) + 43.0 * fall);
    vec2 second = unit_circle(dot(point, vec2(-1.5, 0.9)) + 70.0 * fall + 0.2 * first.x);
    vec4 fallen = fract(vec4(-gusts.x, NEAR_RATE * fall, -gusts.x, FAR_RATE * fall));
    vec4 places = SCALES * point.xyxy + fallen + SWAY * vec4(first + second.yx, second - first.yx);

    const float LIGHT_SNOW = 0.1, MODERATE_SNOW = 0.7; // in centimetres an hour
    const float SPARSE = 0.24, FLURRY_DEPTH = 0.04;
    float level =
        SPARSE * (1.0 - saturation(u_weather_snow, MODERATE_SNOW)) + FLURRY_DEPTH * (1.0 + first.y);
    return Snow(places, mix(1.0, level, min(u_weather_snow / LIGHT_SNOW, 1.0)));
}
