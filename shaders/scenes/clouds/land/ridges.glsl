// Wooded ridges, one behind another, from the table that src/bake/ridges.c makes. Lengths are in
// kilometres, and a `rise` is the tangent of an altitude.
#include "../loops.glsl"
#include "ground.glsl"
uniform sampler2D land, low_map, middle_map, veil_map;

const float RIDGE_ROWS = 16.0;
#ifdef LANDSCAPE_HILLS
const int NEAREST_RIDGE = 0, FARTHEST_RIDGE = 8;
const float MEADOWS = 0.5; // about their share of the ground
#else
const int NEAREST_RIDGE = 9, FARTHEST_RIDGE = 14;
const float MEADOWS = 0.42;
#endif
const float TREE_HEIGHT = 0.016;

struct Ridge {
    float range;
    float depth; // of the pixel below the crest
    vec2 place;  // on its face: in turns round the horizon, and in the same unit upward
};

// A map that repeats about every `width`, and a whole number of times round the horizon. The face
// leans away, which flattens the map.
vec2 map_uv(Ridge ridge, float width, float flattening)
{
    return ridge.place * vec2(1.0, flattening) * ceil(TAU * ridge.range / width);
}

// 1 in sunlight and 0 under a cloud. The land is redrawn in steps, so the shadows move at a small
// share of the wind's speed.
float sunlit(Ridge ridge)
{
    const float WIDTH = 22.0, FLATTENING = 5.0, EDGE = 0.07;
    float cloud = texture2D(veil_map, map_uv(ridge, WIDTH, FLATTENING) - 2.0 * low_drift).r;
    return smoothstep(-EDGE, EDGE, cloud - mix(0.18, 0.8, v_clouds.x));
}

// The normal of the face, whose spurs and hollows run down from the crest.
vec3 face_normal(Ridge ridge)
{
    const float WIDTH = 26.0, FLATTENING = 1.1, STEP = 0.005, RELIEF = 4.0, STEEPNESS = 0.45;
    vec2 uv = map_uv(ridge, WIDTH, FLATTENING);
    float across = RELIEF * (texture2D(low_map, uv - vec2(STEP, 0.0)).r -
                             texture2D(low_map, uv + vec2(STEP, 0.0)).r);
    vec2 away = normalize(v_ray.xz);
    vec2 lean = across * vec2(away.y, -away.x) - STEEPNESS * away;
    return normalize(vec3(lean.x, 1.0, lean.y));
}

// `crowns` is about -0.5 between trees and 0.5 at their tops. `meadow` is from 0 to 1.
vec3 face_light(Ridge ridge, float crowns, float meadow, float tone, vec3 sky, vec3 direct)
{
    const vec3 WOOD = vec3(0.022, 0.034, 0.018), MEADOW = vec3(0.066, 0.078, 0.032);
    const vec3 SNOWY_WOOD = vec3(0.13, 0.145, 0.16), SNOW = vec3(0.86, 0.9, 0.97);
    float snow = snow_cover();
    vec3 wood = mix(WOOD, SNOWY_WOOD, snow) * exp2((1.7 + 2.0 * snow) * crowns - 2.0 * tone);
    vec3 albedo = mix(wood, mix(MEADOW * exp2(2.0 * tone), SNOW, snow), meadow);
    vec3 normal = face_normal(ridge);
    float lit = max(dot(normal, v_light), 0.0);
    if (max(direct.r, direct.b) > 0.0)
        lit *= sunlit(ridge);
    return albedo * (sky * normal.y + direct * lit);
}

// Haze gathers in the valleys, so each ridge pales toward its foot.
vec3 ridge_transmittance(Ridge ridge)
{
    const float VALLEY_DEPTH = 0.22, VALLEY_HAZE = 1.1;
    float valley = max(ridge.depth, 0.0) / (max(ridge.depth, 0.0) + VALLEY_DEPTH);
    return air_transmittance(ridge.range * (0.8 + VALLEY_HAZE * valley));
}

Ground ground_here(vec3 sky, vec3 direct)
{
    const float SHARPEST = -8.0, CANOPY_WIDTH = 0.95, WOODS_WIDTH = 5.0;
    float turns = bearing_turns(), rise = v_ray.y * inversesqrt(dot(v_ray.xz, v_ray.xz));
    Ground ground = Ground(vec3(0.0), vec3(0.0), 0.0, 0.0);
    float highest = -1.0; // of the crests, over the pixel
    for (int i = NEAREST_RIDGE; i < NEAREST_RIDGE + UNTIL_BREAK; i++) {
        if (i > FARTHEST_RIDGE || ground.coverage >= 1.0)
            break;
        vec4 code = texture2D(land, vec2(turns, (float(i) + 0.5) / RIDGE_ROWS), SHARPEST);
        float crest = 0.25 * (code.g - 0.8) + 0.125 * code.r * code.b, range = exp2(5.0 * code.a);
        float margin = TREE_HEIGHT / range + v_view.y;
        highest = max(highest, crest - rise);
        if (crest - rise > -margin) {
            Ridge ridge = Ridge(range, (crest - rise) * range,
                                vec2(turns, (rise - 0.6 * crest) / TAU + code.a));
            float crowns = texture2D(middle_map, map_uv(ridge, CANOPY_WIDTH, 1.3), -0.7).r - 0.5;
            float woods = texture2D(veil_map, map_uv(ridge, WOODS_WIDTH, 4.5), -1.5).r;
            float meadow = smoothstep(-0.012, 0.012, MEADOWS - 0.04 - woods - 0.07 * crowns);
            float trees = TREE_HEIGHT * mix(1.3 * crowns, -0.5, meadow);
            float share = (1.0 - ground.coverage) *
                          clamp((ridge.depth + trees) / (range * v_view.y) + 0.5, 0.0, 1.0);
            vec3 light = face_light(ridge, crowns, meadow, woods - MEADOWS, sky, direct);
            vec3 transmittance = ridge_transmittance(ridge);
            ground.light += share * transmittance * light;
            ground.haze += share * (1.0 - transmittance);
            ground.coverage += share;
        }
    }
    ground.nearness = clamp(1.0 + highest / (RIM_WIDTH * 0.7), 0.0, 1.0);
    return ground;
}
