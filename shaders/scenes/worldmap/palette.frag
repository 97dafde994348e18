// The colour of the map, by height from left to right and from wet at the bottom to dry at the top.
// Alpha is how strongly slopes are shaded there.
#include "lib/colour.glsl"
#include "terrain.glsl"
uniform vec2 u_screen;
varying vec2 v_uv;

const vec3 ABYSS = vec3(0.03, 0.1, 0.23), OCEAN = vec3(0.04, 0.16, 0.31);
const vec3 SHELF = vec3(0.08, 0.34, 0.5), LAGOON = vec3(0.3, 0.64, 0.66);
const vec3 SAND = vec3(0.83, 0.78, 0.58);
const vec3 MEADOW = vec3(0.33, 0.55, 0.3), FOREST = vec3(0.12, 0.34, 0.22);
const vec3 STEPPE = vec3(0.66, 0.63, 0.4), SCRUB = vec3(0.36, 0.45, 0.27);
const vec3 ROCK = vec3(0.42, 0.41, 0.36), SNOW = vec3(0.88, 0.91, 0.95);

// Spans of height.
const float BEACH = 0.016, SHALLOWS = 0.03, FOOTHILLS = 0.07;
const float SNOW_CAP = 0.78, CAP_EDGE = 0.025, CAP_SHARE = 0.55;
const float SEABED_RELIEF = 0.12, LOWLAND_RELIEF = 0.45;

// A span of height that is a pixel or two wide on a usual slope, which antialiases the coast.
float surf()
{
    const float SPAN_TIMES_PIXELS = 3.6;
    return min(SPAN_TIMES_PIXELS / min(u_screen.x, u_screen.y), BEACH / 2.0);
}

vec3 sea(float height)
{
    float rise = height / SHORE;
    vec3 deep = colour_curve(ABYSS, ABYSS, OCEAN, SHELF, rise);
    return mix(deep, LAGOON, exp((height - SHORE) / SHALLOWS));
}

vec3 land(float height, float dryness)
{
    vec3 colour = colour_stop(SAND, mix(MEADOW, STEPPE, dryness), SHORE, SHORE + BEACH, height);
    colour = colour_stop(colour, mix(FOREST, SCRUB, dryness), SHORE + BEACH, SNOW_START, height);
    colour = colour_stop(colour, ROCK, SNOW_START, SNOW_START + FOOTHILLS, height);

    // Few peaks come near SNOW_FULL, so most of the snow is laid on in a narrow band before it.
    float dusting = smoothstep(SNOW_START, SNOW_FULL, height);
    float cap = smoothstep(SNOW_CAP - CAP_EDGE, SNOW_CAP + CAP_EDGE, height);
    return mix(colour, SNOW, mix(dusting, cap, CAP_SHARE));
}

void main()
{
    float height = v_uv.x;
    float ashore = smoothstep(SHORE - surf(), SHORE + surf(), height);
    float land_relief = mix(LOWLAND_RELIEF, 1.0, smoothstep(SHORE, SNOW_START + FOOTHILLS, height));
    gl_FragColor = mix(vec4(sea(height), SEABED_RELIEF), vec4(land(height, v_uv.y), land_relief),
                       ashore);
}
