// Wooded ridges, one behind another, from the table that src/bake/ridges.c makes. Lengths are in
// kilometres, and a `rise` is the tangent of an altitude.
#include "../loops.glsl"
#include "ground.glsl"
#include "ripples.glsl"
uniform sampler2D land, low_map, middle_map, veil_map, wisp_map;

const float RIDGE_ROWS = 16.0;
#ifdef HAS_WATER
const int NEAREST_RIDGE = 9, FARTHEST_RIDGE = 14;
const float MEADOWS = 0.33; // the level of the map below which there are no woods
#else
const int NEAREST_RIDGE = 0, FARTHEST_RIDGE = 8;
const float MEADOWS = 0.39;
#endif
const float TREE_HEIGHT = 0.014;
const float RIM_ANGLE = 0.008; // the width of the rim of cloud, in radians

struct Ridge {
    float range;
    float depth; // of the pixel below the crest
    vec2 place;  // on its face: in turns round the horizon, and in the same unit upward
};

// What is seen in a pixel. Each ridge adds to it in the share that it covers, and it is lit once.
struct Faces {
    float coverage;
    float path;   // through the air
    float tone;   // in doublings of the albedo
    float meadow; // 0 for woods
    vec2 shade;   // face_turn() and cloud_over()
};

// A map that repeats about every `width`, and a whole number of times round the horizon. The face
// leans away, which flattens the map.
vec2 map_uv(Ridge ridge, float width, float flattening)
{
    return ridge.place * vec2(1.0, flattening) * ceil(TAU * ridge.range / width);
}

// The thickness of the cloud that may shade it. The land is redrawn in steps, so the shadows move
// at a small share of the wind's speed.
float cloud_over(Ridge ridge)
{
    const float WIDTH = 11.0, FLATTENING = 5.0;
    return texture2D(veil_map, map_uv(ridge, WIDTH, FLATTENING) - 2.0 * low_drift).r;
}

// How far the face's spurs and hollows turn it to the right, as a slope.
float face_turn(Ridge ridge)
{
    const float WIDTH = 11.0, WIDTH_PER_RANGE = 1.6, FLATTENING = 1.7, STEP = 0.005, RELIEF = 2.2;
    vec2 uv = map_uv(ridge, WIDTH + WIDTH_PER_RANGE * ridge.range, FLATTENING);
    return RELIEF * (texture2D(low_map, uv - STEP).r - texture2D(low_map, uv + STEP).r);
}

// The share of the direct light on a face, which also leans toward us. A low light still grazes it.
float direct_share(float turn, float cloud)
{
    const float STEEPNESS = 0.3, WRAP = 0.1, SHADOW_EDGE = 0.06, GAIN = 1.7;
    vec3 normal = normalize(vec3(turn, 1.0, 0.5 * turn - STEEPNESS));
    return GAIN * max(dot(normal, light_direction()) + WRAP, 0.0) *
           smoothstep(-SHADOW_EDGE, SHADOW_EDGE, cloud - mix(0.12, 0.65, sqrt(cloud_cover())));
}

// From 0 on the crest toward 1 at the foot.
float valley(Ridge ridge)
{
    const float HALFWAY_DEPTH = 0.13, PER_RANGE = 0.03;
    float depth = max(ridge.depth, 0.0);
    return depth / (depth + HALFWAY_DEPTH + PER_RANGE * ridge.range);
}

// `blur` is the angle over which its crest fades.
void add_ridge(inout Faces faces, Ridge ridge, float blur)
{
    const float CANOPY_WIDTH = 0.75, FOLIAGE_WIDTH = 0.6, WOODS_WIDTH = 4.5, FIELDS_WIDTH = 22.0;
    // A tree on the crest is where its foot is, or parts of it would float.
    Ridge foot = ridge;
    foot.place.y -= max(0.2 * TREE_HEIGHT - ridge.depth, 0.0) / (TAU * ridge.range);
    float crowns = texture2D(middle_map, map_uv(foot, CANOPY_WIDTH, 1.3), -0.7).r - 0.5;
    float woods = texture2D(veil_map, map_uv(foot, WOODS_WIDTH, 4.0), -1.5).r - MEADOWS;
    float fields = texture2D(middle_map, map_uv(foot, FIELDS_WIDTH, 4.0), -1.5).r - 0.5;
    woods += snow_cover() * (0.03 - 0.3 * valley(ridge)); // thin woods are lost in snow
    // A wood thins out into single trees, and far off those blend.
    float edge = 0.02 + 0.008 * ridge.range;
    float meadow = smoothstep(-edge, edge, min(-woods, 0.5 * fields + 0.1) - 0.2 * crowns);
    float trees = TREE_HEIGHT * mix(1.1 * crowns, -0.2, meadow);
    float share = (1.0 - faces.coverage) *
                  clamp((ridge.depth + trees) / (ridge.range * blur) + 0.5, 0.0, 1.0);
    faces.coverage += share;
    faces.path += share * ridge.range * (0.8 + 1.1 * valley(ridge)); // haze gathers in the valleys
    faces.meadow += share * meadow;
    float grain = texture2D(wisp_map, map_uv(ridge, FOLIAGE_WIDTH, 1.6), -1.0).r - 0.5;
    float growth = mix(2.6 * crowns + 1.3 * grain - 0.8 * woods,
                       0.8 * grain + 1.2 * fields - 1.5 * woods, meadow);
    // Snow hides what grows, and shows the shade of the valleys.
    float snowy = (1.0 - meadow) * (2.6 * crowns + grain) + 0.2 - 0.9 * valley(ridge);
    faces.tone += share * mix(growth, snowy, snow_cover());
    faces.shade += share * vec2(face_turn(ridge), cloud_over(ridge));
}

// Of a mirror image, at this angle below the waterline. The breeze leaves a pale line there. Being
// under 1, it also tells screen.frag that this is water.
float mirrored_share(float angle)
{
    const float MOST = 0.92, LINE_DEPTH = 0.3, LINE_WIDTH = 0.0012;
    return MOST - LINE_DEPTH * water_roughness() * exp2(-angle / LINE_WIDTH);
}

Ground ground_of(Faces faces, float rim)
{
    const vec3 WOOD = vec3(0.024, 0.036, 0.02), MEADOW = vec3(0.058, 0.07, 0.032);
    const vec3 SNOWY_WOOD = vec3(0.13, 0.16, 0.21), SNOW = vec3(0.8, 0.93, 1.16);
    const float TURN_TONE = 0.5;
    float scale = 1.0 / (faces.coverage + 1e-6), snow = snow_cover();
    float tone = scale * faces.tone, turn = scale * faces.shade.x, cloud = scale * faces.shade.y;
    vec3 albedo = mix(mix(WOOD, SNOWY_WOOD, snow), mix(MEADOW, SNOW, snow), scale * faces.meadow) *
                  exp2(tone + TURN_TONE * turn);
    // The haze is uneven, so that far faces keep some shape. More of it keeps white ridges apart.
    const vec4 HAZE_WEIGHTS = vec4(0.35, 0.5, 1.2, 0.1);
    float path = scale * faces.path * exp2(dot(HAZE_WEIGHTS, vec4(snow, turn, cloud - 0.5, tone)));
    return Ground(albedo, direct_share(turn, cloud), path, faces.coverage, rim);
}

Ground ground_here()
{
    const float SHARPEST = -8.0;
    float turns = bearing_turns(), rise = v_ray.y * inversesqrt(dot(v_ray.xz, v_ray.xz));
    Faces faces = Faces(0.0, 0.0, 0.0, 0.0, vec2(0.0));
    float skyline = -1.0;   // its rise over the pixel's
    float over_water = 0.0; // the pixel's rise over the waterline of the ridge in front
    for (int i = NEAREST_RIDGE; i < NEAREST_RIDGE + UNTIL_BREAK; i++) {
        if (i > FARTHEST_RIDGE || faces.coverage >= 1.0)
            break;
        vec4 code = texture2D(land, vec2(turns, (float(i) + 0.5) / RIDGE_ROWS), SHARPEST);
        float crest = 0.25 * (code.g - 0.8) + 0.125 * code.r * code.b, range = exp2(5.0 * code.a);
        float seen = rise, blur = v_view.y;
#ifdef HAS_WATER
        // Below its waterline, a ridge is mirrored.
        const float EYE_HEIGHT = 0.012;
        crest += EYE_HEIGHT / range;
        crest += min(4.0 * crest - 0.5 * TREE_HEIGHT / range, 0.0); // a headland ends steeply
        seen += EYE_HEIGHT / range;
        blur -= min(seen, 0.0) * (0.15 + 1.2 * water_roughness());
        over_water = faces.coverage < 0.5 ? seen : over_water;
        seen = abs(seen);
#endif
        skyline = max(skyline, crest - seen);
        if (crest - seen > -TREE_HEIGHT / range - 0.5 * blur)
            add_ridge(faces,
                      Ridge(range, (crest - seen) * range,
                            vec2(turns, (seen - 0.6 * crest) / TAU + code.a)),
                      blur);
    }

    Ground ground = ground_of(faces, 1.0 + skyline / RIM_ANGLE);
#ifdef HAS_WATER
    ground.rim *= step(0.0, rise);
    ground.coverage *= over_water < 0.0 ? mirrored_share(-over_water) : 1.0;
#endif
    return ground;
}
