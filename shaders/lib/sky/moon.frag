// The moon's disc, for a slow pass whose vertex shader calls moon_setup. docs/moon.md describes
// the textures.
#include "lib/sky/moon_axes.glsl"
#include "lib/sky/moon_varyings.glsl"

uniform sampler2D moon_albedo, moon_tints, moon_relief;

const float MOON_PI = 3.14159265;
const float MOON_MAP_SPAN = MOON_PI * 200.0 / 180.0; // of longitude, in the built-in maps
const float MOON_MIPMAP_BIAS = -1.25;                // there are four samples to a pixel
const float MOON_SUN_RADIUS = 0.007;
const float MOON_STEEPENING = 1.25;
const float MOON_GAMMA = 1.75; // a photograph has more contrast than the 2.2 that would be true
const float MOON_PENUMBRA_WIDTH = 2.0;

// atan(y, x) to within 0.00002, which a Pi's own is not.
float moon_angle(float y, float x)
{
    float t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-6);
    float s = t * t;
    float angle = t * (0.999866 + s * (-0.3302995 + s * (0.180141 + s * (-0.085133 + s * 0.0208351))));
    angle = abs(y) > abs(x) ? 0.5 * MOON_PI - angle : angle;
    angle = x < 0.0 ? MOON_PI - angle : angle;
    return y < 0.0 ? -angle : angle;
}

// Where a place is on the built-in maps (xy), and on a map of the whole globe (zw).
vec4 moon_map_point(vec3 up)
{
    float longitude = moon_angle(up.y, up.x);
    float latitude = moon_angle(up.z, length(up.xy));
    return 0.5 + vec4(longitude / MOON_MAP_SPAN, 0.5 * up.z, vec2(0.5 * longitude, latitude) / MOON_PI);
}

// The colour of the ground under a high sun.
vec3 moon_ground(vec4 map_point)
{
#ifdef MOON_ALBEDO_REPLACED
    return 1.04 * pow(texture2D(moon_albedo, map_point.zw, MOON_MIPMAP_BIAS).rgb, vec3(1.25));
#else
    float tone = 1.36 * texture2D(moon_albedo, map_point.xy, MOON_MIPMAP_BIAS).r - 0.06;
    float redness = texture2D(moon_tints, map_point.xy).r - 0.5;
    return tone * vec3(1.0, 0.978, 0.95) + redness * vec3(0.13, 0.0, -0.17);
#endif
}

// The slopes to east and north, and the skyline's height to east and west, as tangents.
vec4 moon_tangents(vec4 map_point)
{
#ifdef MOON_RELIEF_REPLACED
    vec4 stored = 2.0 * texture2D(moon_relief, map_point.zw, MOON_MIPMAP_BIAS) - 1.0;
#else
    vec4 stored = 2.0 * texture2D(moon_relief, map_point.xy, MOON_MIPMAP_BIAS) - 1.0;
#endif
    return 0.25 * stored / (1.001 - abs(stored));
}

// A direction as east, north and up at a place.
vec3 moon_local(vec3 direction, vec3 up)
{
    float rise = dot(direction, up);
    vec2 level = vec2(direction.y * up.x - direction.x * up.y, direction.z - rise * up.z);
    return vec3(level * inversesqrt(max(dot(up.xy, up.xy), 1e-6)), rise);
}

// How much of the sun clears the skyline.
float moon_sunshine(vec3 sun, vec3 eye, vec2 skylines)
{
    float skyline = sun.x > 0.0 ? skylines.x : skylines.y;
    // Only the skylines due east and west are known, which is where a low sun stands.
    skyline *= abs(sun.x);
    // What casts a shadow also hides it from an eye on the sun's side, so a full moon shows none.
    float hidden_above = eye.z - MOON_SUN_RADIUS + 2.0 * max(0.9 - dot(sun.xy, eye.xy), 0.0);
    float softness = MOON_SUN_RADIUS + 0.16 * abs(skyline);
    return smoothstep(-softness, softness, sun.z - min(skyline, hidden_above - softness));
}

// Lommel and Seeliger's law, with some of Lambert's away from full moon. It is 1 at full moon.
float moon_reflectance(vec3 sun, vec3 eye, vec2 slope)
{
    // Ground that faces away from the eye is out of sight, so flatten it.
    slope *= eye.z / (eye.z + max(dot(slope, eye.xy), 0.0));
    vec3 normal = normalize(vec3(-slope, 1.0));
    float lit = max(dot(normal, sun) + MOON_SUN_RADIUS, 0.0);
    float seen = dot(normal, eye) + MOON_SUN_RADIUS;
    return mix(2.0 * lit / (lit + seen + 0.12 * v_moon_light.z), 1.15 * lit, v_moon_light.z);
}

// The sunlit colour at a point of the disc, and in alpha the ground's tone.
vec4 moon_sample(vec2 point)
{
    const float LIMB = 0.9992;
    point *= inversesqrt(max(dot(point, point) / LIMB, 1.0));
    vec3 up = MOON_AXES * vec3(point, sqrt(1.0 - dot(point, point)));
    vec4 map_point = moon_map_point(up);
    vec4 tangents = moon_tangents(map_point);
    vec3 ground = moon_ground(map_point);
    vec3 sun = moon_local(v_moon_sun, up);
    vec3 eye = moon_local(MOON_AXES[2], up);
    float light = moon_reflectance(sun, eye, MOON_STEEPENING * tangents.xy) *
                  moon_sunshine(sun, eye, tangents.zw);
    return vec4(ground * pow(light + 1e-7, 1.0 / MOON_GAMMA), ground.g);
}

// The light that Earth lets past. Its air bends a red glow into the umbra, edged with ozone's blue.
vec3 moon_eclipse_light()
{
    float outside = length(v_moon_shadow.xy) - v_moon_shadow.z;
    float direct = smoothstep(-0.1, 0.2, outside) *
                   mix(0.5, 1.0, sqrt(smoothstep(-0.1, MOON_PENUMBRA_WIDTH, outside)));
    float edge = exp2(1.1 * min(outside, 0.0));
    vec3 bent = mix(vec3(0.3, 0.07, 0.035), vec3(0.95, 0.5, 0.22), edge * mix(0.6, 1.0, edge));
    bent = mix(bent, vec3(0.72, 0.68, 0.7), 0.8 * smoothstep(-0.3, 0.05, outside));
    // The glow shows only as the bright part, and the eye's dazzle, dwindles.
    float depth = v_moon_shadow.z - length(v_moon_shadow.xy - v_moon_point.xy);
    bent *= mix(0.25, 0.9, smoothstep(-0.6, 1.1, depth));
    return mix(bent, vec3(1.0), direct);
}

// Rolls off the highlights, as film does.
vec3 moon_developed(vec3 colour)
{
    const float KNEE = 0.72;
    vec3 excess = max(colour - KNEE, 0.0);
    return colour - excess + excess * inversesqrt(1.0 + excess * excess * 11.0);
}

// The moon's colour, premultiplied, and how much of the pixel it covers.
vec4 moon_disc()
{
    vec2 point = v_moon_point.xy;
    float pixel = v_moon_point.z;
    float inside = (1.0 - length(point)) / pixel;
    vec3 colour = vec3(0.0);
    // The margin keeps neighbours of the limb running, for the choice of mipmap.
    if (inside > -3.0) {
        vec2 near = vec2(0.11, 0.33) * pixel;
        vec2 across = vec2(near.y, -near.x);
        vec4 mean = 0.25 * (moon_sample(point + near) + moon_sample(point - near) +
                            moon_sample(point + across) + moon_sample(point - across));
        vec3 sunlit = v_moon_light.x * mean.rgb * moon_eclipse_light();
        vec3 earthlit = v_moon_light.y * mean.a * vec3(0.36, 0.41, 0.5);
        colour = moon_developed(sqrt(sunlit * sunlit + earthlit * earthlit));
    }
    return vec4(colour, 1.0) * smoothstep(-0.75, 0.75, inside);
}
