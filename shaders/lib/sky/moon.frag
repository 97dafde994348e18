// The moon's disc, for a slow pass whose vertex shader calls moon_setup. docs/code/sources.md
// describes the textures. Four samples to a pixel would not fit VC4's registers.
#include "lib/sky/moon_axes.glsl"
#include "lib/sky/moon_varyings.glsl"

uniform sampler2D moon_albedo, moon_tints, moon_relief;

const float MOON_PI = 3.14159265;
const float MOON_MAP_SPAN = MOON_PI * 200.0 / 180.0; // of longitude, in the built-in maps
const float MOON_MAP_POLAR_FAVOUR = 0.14;            // as in src/bake/moon_globe.c
const float MOON_SUN_RADIUS = 0.007;
const float MOON_STEEPENING = 1.45;
const float MOON_GAMMA = 1.85; // a photograph has more contrast than the 2.2 that would be true
const float MOON_PENUMBRA_WIDTH = 2.0;
const float MOON_NIGHT = -0.3; // the sine of a sun too low to light any peak
const vec3 MOON_EARTH_BLUE = vec3(0.47, 0.54, 0.66);

// atan(y, x) to within 0.00002, which a Pi's own is not.
float moon_angle(float y, float x)
{
    float t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-6);
    float s = t * t;
    float angle = 0.180141 + s * (-0.085133 + s * 0.0208351);
    angle = t * (0.999866 + s * (-0.3302995 + s * angle));
    angle = abs(y) > abs(x) ? 0.5 * MOON_PI - angle : angle;
    angle = x < 0.0 ? MOON_PI - angle : angle;
    return y < 0.0 ? -angle : angle;
}

// The upright at a point of the disc, in the moon's own axes.
vec3 moon_up(vec2 point)
{
    const float LIMB = 0.9992;
    point *= inversesqrt(max(dot(point, point) / LIMB, 1.0));
    return MOON_AXES * vec3(point, sqrt(1.0 - dot(point, point)));
}

// Where a place is on the built-in maps (xy), and on a map of the whole globe (zw).
vec4 moon_map_point(vec3 up)
{
    float girth = length(up.xy);
    vec2 angles = vec2(moon_angle(up.y, up.x), moon_angle(up.z, girth));
    // The sliver of far side that shows beyond a pole is a mirror of the near side.
    float across = 1.0 - abs(1.0 - abs(0.5 + angles.x / MOON_MAP_SPAN));
    float level = up.z / (1.0 + MOON_MAP_POLAR_FAVOUR * girth);
    return vec4(across, 0.5 + 0.5 * level, 0.5 + angles / vec2(2.0 * MOON_PI, MOON_PI));
}

// The colour of the ground under a high sun.
vec3 moon_ground(vec4 one, vec4 other, float bias)
{
#ifdef MOON_ALBEDO_REPLACED
    vec3 colour = 0.5 * (texture2D(moon_albedo, one.zw, bias).rgb +
                         texture2D(moon_albedo, other.zw, bias).rgb);
    return mix(colour, colour.ggg, 0.4) * (0.42 + 0.8 * colour.g);
#else
    float tone = 0.5 * (texture2D(moon_albedo, one.xy, bias).r +
                        texture2D(moon_albedo, other.xy, bias).r);
    float redness = texture2D(moon_tints, one.xy).r - 0.5;
    return (1.28 * tone - 0.025) * vec3(1.0, 0.976, 0.948) + redness * vec3(0.1, 0.0, -0.13);
#endif
}

// The slopes to east and north, and the skyline's height to east and west.
vec4 moon_stored_relief(vec4 map_point, float bias)
{
#ifdef MOON_RELIEF_REPLACED
    return texture2D(moon_relief, map_point.zw, bias);
#else
    return texture2D(moon_relief, map_point.xy, bias);
#endif
}

vec2 moon_tangents(vec2 stored)
{
    vec2 centred = stored - 0.5;
    return 0.25 * centred / (0.5005 - abs(centred));
}

// A direction as east, north and up at a place.
vec3 moon_local(vec3 direction, vec3 up)
{
    float rise = dot(direction, up);
    vec2 level = vec2(direction.y * up.x - direction.x * up.y, direction.z - rise * up.z);
    return vec3(level * inversesqrt(max(dot(up.xy, up.xy), 1e-6)), rise);
}

// How much of the sun clears the skyline, at each of two places.
vec2 moon_sunshine(vec3 sun, vec3 eye, vec4 one, vec4 other, vec3 look)
{
    // Only the skylines due east and west are known, which is where a low sun stands.
    vec2 skyline = moon_tangents(sun.x > 0.0 ? vec2(one.z, other.z) : vec2(one.w, other.w));
    skyline *= abs(sun.x) * look.x;
    vec2 softness = MOON_SUN_RADIUS + 0.4 * v_moon_point.z / eye.z + 0.2 * abs(skyline);
    return smoothstep(0.0, 1.0, 0.5 + 0.5 * (sun.z + look.z - skyline) / softness);
}

// Lommel and Seeliger's law, with some of Lambert's away from full moon. It is 1 at full moon.
float moon_reflectance(vec3 sun, vec3 eye, vec2 slope, vec3 look)
{
    // Ground that faces away from the eye is out of sight, so flatten it.
    slope *= eye.z / (eye.z + max(dot(slope, eye.xy), 0.0));
    float upright = inversesqrt(1.0 + dot(slope, slope));
    float lift = MOON_SUN_RADIUS + look.z;
    float lit = max(upright * (sun.z - dot(slope, sun.xy)) + lift, 0.0);
    float seen = upright * (eye.z - dot(slope, eye.xy)) + lift;
    float matt = look.y;
    return mix(2.0 * lit / (lit + seen + 0.5 * matt), lit, matt);
}

float moon_reflectance(vec3 sun, vec3 eye, vec2 slope)
{
    return moon_reflectance(sun, eye, slope, v_moon_relief);
}

// The brightness of the sunlit ground on the display, for a tone of 1.
float moon_shading(vec3 sun, vec3 eye, vec4 relief, vec3 look)
{
    float light = moon_reflectance(sun, eye, MOON_STEEPENING * moon_tangents(relief.xy), look);
    // A photographer would hold back the bright limb, and bring up the terminator.
    light *= 1.0 + look.y * (2.4 / (1.0 + 5.0 * abs(sun.z)) - 0.7);
    return pow(light + 1e-7, 1.0 / MOON_GAMMA);
}

// The light that Earth lets past. Its air bends a red glow into the umbra, edged with ozone's blue.
vec3 moon_eclipse_light()
{
    float outside = length(v_moon_shadow.xy) - v_moon_shadow.z;
    float direct = smoothstep(-0.1, 0.2, outside) *
                   mix(0.55, 1.0, sqrt(smoothstep(-0.1, MOON_PENUMBRA_WIDTH, outside)));
    float edge = exp2(1.1 * min(outside, 0.0));
    vec3 bent = mix(vec3(0.34, 0.085, 0.05), vec3(1.15, 0.62, 0.33), edge * mix(0.6, 1.0, edge));
    bent = mix(bent, vec3(0.86, 0.84, 0.9), 0.8 * smoothstep(-0.3, 0.05, outside));
    // The glow shows only as the bright part, and the eye's dazzle, dwindles.
    float depth = v_moon_shadow.z - length(v_moon_shadow.xy - v_moon_point.xy);
    bent *= mix(0.2, 0.9, smoothstep(0.0, 1.1, depth));
    return mix(bent, vec3(1.0), direct);
}

// Rolls off the highlights, as film does.
vec3 moon_developed(vec3 colour)
{
    const float KNEE = 0.76;
    vec3 excess = max(colour - KNEE, 0.0);
    return colour - excess + excess * inversesqrt(1.0 + excess * excess * 13.0);
}

// Takes two samples along the radius, which is the way that the ground is foreshortened. The branches
// skip work, and also save registers, since VC4's compiler interleaves all that lies between two.
vec3 moon_colour(vec2 point, float pixel)
{
    vec3 sunlight = vec3(v_moon_light.x);
    if (length(v_moon_shadow.xy) - v_moon_shadow.z < MOON_PENUMBRA_WIDTH)
        sunlight *= moon_eclipse_light();

    vec2 aside = 0.25 * pixel * point;
    vec3 up = moon_up(point + aside);
    vec4 one = moon_map_point(up);
    vec4 other = moon_map_point(moon_up(point - aside));
    // Left alone, the GPU would blur the limb, and the poles where the map's columns crowd.
    float bias = log2(0.7 * max(length(up.xy) * min(0.25 + dot(MOON_AXES[2], up), 1.0), 0.04));
    vec3 ground = moon_ground(one, other, bias);
    vec3 sunlit = ground * sunlight, earthlit = ground * v_moon_light.y * MOON_EARTH_BLUE;
    vec4 first = moon_stored_relief(one, bias), second = moon_stored_relief(other, bias);

    float shading = 0.0;
    if (dot(v_moon_sun, up) > MOON_NIGHT) {
        vec3 sun = moon_local(v_moon_sun, up);
        vec3 eye = moon_local(MOON_AXES[2], up);
        vec3 look = moon_look(dot(v_moon_sun, MOON_AXES[2]));
        vec2 sunshine = moon_sunshine(sun, eye, first, second, look);
        if (sunshine.x > 0.0)
            sunshine.x *= moon_shading(sun, eye, first, look);
        if (sunshine.y > 0.0)
            sunshine.y *= moon_shading(sun, eye, second, look);
        shading = 0.5 * (sunshine.x + sunshine.y);
    }
    sunlit *= shading;
    return moon_developed(sqrt(sunlit * sunlit + earthlit * earthlit));
}

// The moon's colour, premultiplied, and how much of the pixel it covers.
//
// The moon leaves about six of a VC4 thread's registers for its caller's values. A shader that keeps
// no more than that across this call gets two threads, if its last read comes afterward and outside
// any branch. Any other should read its textures first. A last read that is inside a branch tells
// Mesa at once to use one thread. Otherwise it finds out by failing to allocate the registers, which
// in Mesa 25.0 leaks over half a megabyte each time it compiles.
vec4 moon_disc()
{
    float inside = (1.0 - length(v_moon_point.xy)) / v_moon_point.z;
    // Wide enough that the neighbours of a pixel on the limb, which choose its mipmap, are in too.
    vec3 colour = vec3(0.0);
    if (inside > -3.0)
        colour = moon_colour(v_moon_point.xy, v_moon_point.z);
    return vec4(colour, 1.0) * smoothstep(-0.75, 0.75, inside);
}
