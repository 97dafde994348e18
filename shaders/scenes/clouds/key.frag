// One key picture: all the cloud, coloured and ready to be laid over the backdrop.
#include "clear_sky.glsl"
#include "lib/dither.glsl"
#include "low_coding.glsl"
#include "upper_cloud.glsl"
uniform sampler2D heaps;

const vec3 TOWN_GLOW = vec3(0.0075, 0.0062, 0.0056);
const float REFRACTION = 0.8; // degrees by which the air lifts a setting sun, as a cloud sees it

// Cloud beyond the horizon casts long shadows from a low sun, the more so on what is low.
float unshaded(float level, float kilometres, vec3 direction)
{
    float aside = (direction.x * sun.z - direction.z * sun.x) * kilometres;
    float banks = texture2D(veil_map, vec2(aside / 110.0, 0.07 * level + 3.0 * front), -8.0).r;
    float risk = 1.0 - smoothstep(-1.0, 5.0, sun_altitude + 1.3 * (level - AIR_LOW));
    return mix(1.0, 0.15 + 0.85 * smoothstep(0.3, 0.75, banks + 0.12 * (level - AIR_MIDDLE)), risk);
}

// Far cloud toward the sun has a later sunset than ours.
vec3 lamplight(float level, float kilometres, vec3 direction)
{
    float further = dot(direction.xz, sun.xz) * min(kilometres, 150.0);
    // The layers' colours are drawn together, or they would look tinted one by one.
    float kinship = 0.7 * (AIR_MIDDLE - level) * smoothstep(-3.0, -1.0, sun_altitude);
    vec3 sunlight = air_sunlight(level, sun_altitude + REFRACTION + kinship + degrees(further / EARTH));
    // The eye gives way to the brightest thing in view, as the tables' exposure does not.
    sunlight *= unshaded(level, kilometres, direction) / (1.0 + 0.25 * max(sunlight.r - 1.8, 0.0));
    return is_moonlit() ? moonlight : sunlight;
}

vec3 over(vec3 behind, Layer layer, vec3 lamp, vec3 ambient, vec3 haze, float deep)
{
    vec3 own = lamp * layer.light.x + ambient * layer.light.y;
    return mix(behind, mix(haze, own, through_haze(layer.kilometres, deep)), layer.opacity);
}

// Under a closed sky all light is the cloud's own grey.
vec3 greyed(vec3 daylight)
{
    return mix(daylight, dot(daylight, vec3(0.3, 0.5, 0.2)) * vec3(0.88, 1.0, 1.14), 0.75);
}

vec3 middle_cloud_over(vec3 behind, Layer layer, vec3 direction, vec3 sky, vec3 ambient)
{
    vec3 lamp = lamplight(AIR_MIDDLE, layer.kilometres, direction);
    float closed = middle_closure();
    vec3 grey = greyed(ambient + lamp * max(toward_lamp().y, 0.0));
    return over(behind, layer, lamp * (1.0 + 1.2 * closed * smoothstep(0.0, 0.3, toward_lamp().y)), mix(ambient, 0.42 * grey, closed), mix(sky, 0.52 * grey, closed), 0.36 + 0.2 * closed);
}

vec3 low_cloud_over(vec3 behind, Heap heap, vec3 ray, vec3 sky, vec3 ambient)
{
    float kilometres = length(ray) * depth_at(ray, LOW_BASE + heap.height * LOW_DEPTH);
    float veiled = middle_closure(), closed = max(low_closure(), veiled);
    vec3 lamp = lamplight(AIR_LOW, kilometres, normalize(ray));
    vec3 daylight = ambient + lamp * max(toward_lamp().y, 0.0), grey = greyed(daylight);
    // Other clouds stand in part of the sky.
    vec3 skylight = mix(0.75 * ambient + 0.035 * lamp, grey * mix(0.3 + 1.1 * heap.height, 0.42 + 0.5 * heap.height, veiled), closed);
    vec3 from_below = mix(vec3(0.07, 0.066, 0.05) * daylight + 0.22 * ambient, 0.07 * grey, closed) +
                      (darkness - 0.8 * moonshine) * TOWN_GLOW * (1.2 - heap.skylight);
    vec3 haze = mix(mix(sky, 0.5 * sky + 0.25 * ambient, exp2(-kilometres / 40.0)), 0.36 * grey, closed);

    vec3 own = mix(lamp, 0.22 * grey, veiled) * heap.direct + skylight * heap.skylight + from_below;
    return mix(behind, mix(haze, own, through_haze(kilometres, 1.05)), heap.opacity);
}

// The screen blends levels and not light. This finds the premultiplied colour that turns the clear
// sky's level into the wanted one, while letting no more than `clear` of the stars through.
vec4 overlay_between(vec3 behind, vec3 wanted, float clear)
{
    vec3 room = min(wanted / (behind + 1e-4), (1.0 - wanted) / (1.0 - behind)) + 0.002;
    clear = min(clear, min(room.r, min(room.g, room.b)));
    return vec4(wanted - clear * behind, 1.0 - clear);
}

// Sliding the key blurs it, and so does enlarging it. This makes up for some of that.
vec4 sharpened_heaps()
{
    vec3 aside = vec3(0.5 / u_resolution, -0.5 / u_resolution.x);
    vec4 around = texture2D(heaps, v_uv + aside.xy) + texture2D(heaps, v_uv - aside.xy) +
                  texture2D(heaps, v_uv + aside.zy) + texture2D(heaps, v_uv - aside.zy);
    vec4 here = texture2D(heaps, v_uv);
    // Where there is no cloud the other channels mean nothing, so they are left alone at an edge.
    float solid = smoothstep(3.0, 3.9, around.a);
    return clamp(here + 0.9 * (here - 0.25 * around) * vec4(solid, solid, 0.0, 0.6), 0.0, 1.0);
}

void main()
{
    open_window();
    face_compass();
    adapt_to_night();
    vec3 ray = key_ray(v_uv), direction = normalize(ray);
    vec3 sky = clear_sky(direction), ambient = air_ambient(sun_altitude) + night_ambient();
    float cosine = min(dot(direction, toward_lamp()), 1.0);

    Layer top = high_cloud(ray, cosine);
    vec3 light = over(sky, top, lamplight(AIR_HIGH, top.kilometres, direction), ambient, sky, 0.2);
    Layer middling = middle_cloud(ray, toward_lamp(), cosine);
    light = middle_cloud_over(light, middling, direction, sky, ambient);
    Heap heap = heap_decoded(sharpened_heaps());
    // This puts the last read inside a branch, for the reason that moon_disc() gives.
    if (heap.opacity > 0.0)
        light = low_cloud_over(light, heap, ray, sky, ambient);

    float clear = (1.0 - top.opacity) * (1.0 - middling.opacity) * (1.0 - heap.opacity);
    vec3 glare = sun_glare(direction);
    vec4 cloud = overlay_between(developed((sky + glare) * exposure(direction)),
                                 developed((light + glare * sqrt(clear)) * exposure(direction)), clear);
    gl_FragColor = cloud * step(0.0, ray.y) + even_grain(gl_FragCoord.xy);
}
