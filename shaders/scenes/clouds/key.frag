// One key picture: all the cloud, coloured and ready to be laid over the backdrop.
#include "clear_sky.glsl"
#include "lib/dither.glsl"
#include "low_coding.glsl"
#include "upper_cloud.glsl"
uniform sampler2D heaps;

const vec3 TOWN_GLOW = vec3(0.014, 0.0135, 0.0145);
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
    float gilding = -0.45 * clamp(sun_altitude - 1.0, 0.0, 8.0) * (1.0 - smoothstep(9.0, 25.0, sun_altitude));
    vec3 sunlight = air_sunlight(level, sun_altitude + REFRACTION + kinship + gilding + degrees(further / EARTH));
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
    return mix(daylight, dot(daylight, vec3(0.3, 0.5, 0.2)) * vec3(0.89, 1.0, 1.12), 0.85);
}

vec3 middle_cloud_over(vec3 behind, Layer layer, vec3 direction, vec3 sky, vec3 ambient)
{
    vec3 lamp = lamplight(AIR_MIDDLE, layer.kilometres, direction);
    float closed = middle_closure(), risen = closed * smoothstep(0.0, 0.2, toward_lamp().y);
    vec3 grey = greyed(ambient + lamp * max(toward_lamp().y, 0.0));
    return over(behind, layer, mix(lamp, 2.0 * greyed(lamp), risen), mix(ambient, 0.42 * grey, closed),
                mix(sky, 0.5 * grey, closed), 0.42 + 0.4 * closed);
}

// Lumps too small for the march, lit from the lamp's side. This is about 1.
float embossing(vec3 ray)
{
    const vec2 TILES = vec2(43.0, 31.0);
    vec2 place = among_bases(ray) * TILES + 3.0 * boiling;
    vec2 lampward = normalize(toward_lamp().xz + 1e-4) * TILES * (0.035 / WORLD);
    float here = sheet(veil_map, place), slope = here - sheet(veil_map, place + lampward);
    return exp2(smoothstep(0.08, 0.4, ray.y) * (mix(0.9, 1.8, evening()) * slope - 0.6 * here));
}

vec3 low_cloud_over(vec3 behind, Heap heap, float lumps, vec3 ray, vec3 sky, vec3 ambient)
{
    float kilometres = length(ray) * depth_at(ray, LOW_BASE + heap.height * LOW_DEPTH);
    float veiled = middle_closure(), closed = max(low_closure(), veiled);
    vec3 lamp = lamplight(AIR_LOW, kilometres, normalize(ray));
    vec3 daylight = ambient + lamp * max(toward_lamp().y, 0.0), grey = greyed(daylight);
    // Other clouds stand in part of the sky.
    vec3 skylight = mix(0.8 * ambient + 0.13 * daylight, grey * mix(0.42 + 0.6 * heap.height, 0.42 + 0.3 * heap.height, veiled), closed);
    vec3 from_below = mix(vec3(0.05, 0.047, 0.038) * daylight + 0.14 * ambient + evening() * (0.1 * ambient + 0.022 * lamp), 0.06 * grey, closed) +
                      (darkness - 0.8 * moonshine) * TOWN_GLOW * lumps * lumps * (0.3 + 1.3 * heap.skylight) * (0.1 + 3.0 * kilometres / (kilometres + 14.0));
    vec3 haze = mix(mix(sky, 0.52 * sky + 0.27 * ambient, exp2(-kilometres / 60.0)), 0.36 * grey, closed);

    // Right beside the lamp, light comes straight through a thin edge.
    float rim = 0.13 * scattering_lobe(dot(normalize(ray), toward_lamp()), 0.84) * (1.0 - heap.opacity);
    vec3 own = mix(lamp, 0.14 * grey, veiled) * (heap.direct + rim) + skylight * heap.skylight + from_below;
    own *= mix(lumps, 1.0, smoothstep(0.25, 0.6, heap.height));
    return mix(behind, mix(haze, own, through_haze(kilometres, 1.3)), heap.opacity);
}

// Cloud beyond the march's reach has merged into bars along the horizon. Returns their opacity.
float far_bars(vec3 direction)
{
    float bars = sheet(veil_map, vec2(0.5 * direction.x + 2.0 * front, 7.0 * direction.y + ageing));
    float amount = max(low_cover(), middle_cover());
    return 0.8 * min(3.0 * amount, 1.0) * smoothstep(-0.07, 0.16, bars + 0.4 * amount - 5.5 * direction.y);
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
    float bars = far_bars(direction), lumps = embossing(ray);
    light = mix(light, mix(0.42 * sky + 0.4 * ambient, light, 0.6 * middle_closure()), bars);
    // This puts the last read inside a branch, for the reason that moon_disc() gives.
    if (heap.opacity > 0.0)
        light = low_cloud_over(light, heap, lumps, ray, sky, ambient);

    float clear = (1.0 - top.opacity) * (1.0 - middling.opacity) * (1.0 - bars) * (1.0 - heap.opacity);
    vec3 glare = sun_glare(direction);
    vec4 cloud = overlay_between(developed((sky + glare) * exposure(direction)),
                                 developed((light + glare * mix(0.3 * (1.0 - max(low_closure(), middle_closure())) * (1.0 - cover), 1.0, sqrt(clear))) * exposure(direction)), clear);
    gl_FragColor = cloud * step(0.0, ray.y) + even_grain(gl_FragCoord.xy);
}
