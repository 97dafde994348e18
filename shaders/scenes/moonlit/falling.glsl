// How rain and snow fall, for clouds.vert. Both are the tile that flakes.frag draws.
#include "rough.glsl"
#include "weather.glsl"
uniform float speed, direction, snow_fall, swirl;

// The size of the farthest tile, across the fall and along it.
const vec2 SNOW_SPAN = vec2(2.7, 1.85), RAIN_SPAN = vec2(1.45, 17.0);
const float SNOW_SLANT = 0.23, RAIN_SLANT = 0.11; // what the strongest wind would give, in turns
const float CALM = 0.5;                           // the speed of the clouds when there is no wind
const float SWAY = 0.024, JOSTLE = 0.005; // how far eddies push all flakes, and the nearer ones
const float SPARSEST_SNOW = 0.5;          // how bright a spot must be to show in the lightest snow

struct Fall {
    // The place in the farthest tile (xy), and how far the nearer tiles have slid aside (z), which
    // keeps the three from ever lining up the same way twice.
    vec3 place;
    float shaft;    // from shafts()
    float strength; // of the spots
    float faintest; // how bright a spot must be to show at all
};

// How far the wind that moves the clouds slants the fall, from -1 to 1.
float slant()
{
    float wind = max(speed - CALM, 0.0);
    return wind / (wind + 1.0) * rough_circle(direction / 360.0).x;
}

// A place as its distances across the fall and up it.
vec2 slanted(vec2 point, float turns)
{
    vec2 turn = rough_circle(turns);
    return vec2(dot(point, turn), dot(point, vec2(-turn.y, turn.x)));
}

// `beats` is a whole number, so that nothing jumps when the phase wraps.
float ripple(vec2 place, vec2 crests, float beats)
{
    return rough_circle(dot(place, crests) + beats * swirl).x;
}

vec3 snow_place(vec2 place)
{
    vec2 eddy = vec2(ripple(place, vec2(0.31, 0.53), 5.0) + ripple(place, vec2(-0.67, 0.83), -7.0),
                     ripple(place, vec2(0.59, -0.23), 4.0));
    float aside = ripple(place, vec2(-0.37, 0.71), 9.0) + ripple(place, vec2(0.47, 0.29), -6.0);
    return vec3((place + SWAY * eddy) / SNOW_SPAN, swirl + JOSTLE * aside);
}

// Curtains of heavier and lighter rain, from 0 to 2, which lean as it does.
float shafts(vec2 place)
{
    place.x += 0.12 * ripple(place, vec2(0.43, 0.09), 1.0);
    float folds = 0.45 * ripple(place, vec2(0.57, 0.05), -2.0) +
                  0.35 * ripple(place, vec2(1.31, -0.1), -5.0) +
                  0.25 * ripple(place, vec2(2.23, 0.13), 3.0);
    return 2.0 * smoothstep(-0.9, 1.1, folds);
}

// Patches of heavier and lighter snow, from -1 to 1, which fall with it.
float flurries(vec2 place)
{
    return 0.6 * rough_circle(dot(place, vec2(0.29, 0.17)) + snow_fall + swirl).x +
           0.4 * rough_circle(dot(place, vec2(-0.41, 0.33)) + 2.0 * snow_fall - swirl).x;
}

// `near` is 1 at the moon. While it is dry, every pixel reads the same texel, which saves fetching
// the rest.
Fall fall_at(vec2 point, float near)
{
    Fall fall = Fall(vec3(0.0), 0.0, 0.0, 0.0);
    float lean = slant();
    if (u_weather_rain > 0.0) {
        vec2 place = slanted(point, RAIN_SLANT * lean);
        float shaft = shafts(place);
        float rain = root(rainfall()) * (1.0 - smoothstep(0.0, FIRST_SNOW, u_weather_snow));
        fall = Fall(vec3(place / RAIN_SPAN, swirl), shaft,
                    rain * (0.035 + 0.36 * near) * (0.5 + 0.6 * shaft),
                    0.5 * DRIZZLE * (1.0 - rainfall()));
    }
    if (snowing()) {
        vec2 place = slanted(point, SNOW_SLANT * lean);
        float flurry = flurries(place);
        float snow = smoothstep(FIRST_SNOW, 4.0 * FIRST_SNOW, u_weather_snow);
        fall.place = snow_place(place);
        fall.strength = snow * (0.08 + 1.3 * near) * (1.0 + 0.45 * flurry);
        fall.faintest = mix(SPARSEST_SNOW, DRIZZLE, root(snowfall()) * (0.85 + 0.15 * flurry));
    }
    fall.strength /= 1.0 - 0.7 * fall.faintest;
    return fall;
}
