// The colours of the layers of cloud, as panels.glsl lays them out.
#ifdef OPENING
#include "blank.frag"
#else
#include "illumination.glsl"
#include "lib/dither.glsl"
#include "panel_drawing.glsl"
#include "thin_scattering.glsl"
uniform sampler2D sky;

// What falls on a layer, and how it is seen.
struct Layer {
    vec3 direct, ambient;
    float range;  // in kilometres
    float cosine; // of its angle from the light
};

struct Colour {
    vec3 light, sky_share; // the clear sky beyond it is still to be added
};

vec3 diffused_by(Layer layer, Lighting lighting)
{
    return diffused_light(irradiance_of(layer.direct, layer.ambient, lighting), layer.cosine,
                          lighting);
}

// The share that the halo adds to the direct light of ice. Its prisms turn no light by less than 22
// degrees, and red the least. Only some cloud has them. Angles are measured by their chords.
vec3 halo(float cosine, Lighting lighting, Coverage coverage)
{
    const float DEGREE = 0.01714, STRENGTH = 0.9, MOON_GAIN = 1.8, FADING = 1.9 * DEGREE;
    const vec3 INNER_EDGE = 0.3816 + DEGREE * vec3(-0.22, -0.1, 0.02);
    float prisms = clamp(8.0 * abs(fract(5.0 * front) - 0.5) - 2.2, 0.0, 1.0);
    float brightness = is_moonlit(lighting) ? MOON_GAIN * lighting.moon_strength
                                            : clamp(10.0 * lighting.direction.y, 0.0, 1.0);
    float amount = prisms * brightness * clamp(4.0 * coverage.high - 1.2, 0.0, 1.0);
    // An edge that is sharper than a texel would show steps.
    float blur = max(0.6 * DEGREE, 2.0 * key_camera().half_size.x / PANEL_SIZE.x);
    vec3 outside = sqrt(2.0 - 2.0 * cosine + 1e-9) - INNER_EDGE;
    return STRENGTH * amount * clamp(0.5 + outside * (0.5 / blur), 0.0, 1.0) *
           exp2(-max(outside, 0.0) / FADING);
}

Colour cirrus_colour(Layer layer)
{
    const float AMBIENT = 0.7, HAZE_DENSITY = 0.2;
    float phase = cirrus_phase(layer.cosine);
    vec3 transmittance = haze_transmittance(layer.range, HAZE_DENSITY);
    return Colour(transmittance * (layer.direct + AMBIENT / phase * layer.ambient),
                  (1.0 - transmittance) / phase);
}

// As the layer closes, its light and the haze under it turn to its own diffused grey. The haze has
// already taken its share of these.
Colour middle_colour(float panel, Layer layer, Lighting lighting, Coverage coverage)
{
    const float DIFFUSED_GAIN = 2.1, LOW_SUN_LOSS = 1.45, DIFFUSED_AMBIENT = 0.36;
    const float DIFFUSED_HAZE = 0.46, HAZE_DENSITY = 0.42, CLOSURE_HAZE_DENSITY = 0.4;
    float closure = middle_closure(coverage), is_haze = float(panel == MIDDLE_HAZE);
    vec3 light;
    if (panel == MIDDLE_DIRECT) {
        vec3 from_above = (DIFFUSED_GAIN - LOW_SUN_LOSS * low_sun(lighting.sun_altitude)) *
                          diffused_light(layer.direct, layer.cosine, lighting);
        light = mix(layer.direct, from_above, closure * smoothstep(0.0, 0.2, lighting.direction.y));
    } else {
        light = mix((1.0 - is_haze) * layer.ambient,
                    mix(DIFFUSED_AMBIENT, DIFFUSED_HAZE, is_haze) * diffused_by(layer, lighting),
                    closure);
    }
    vec3 share = abs(
        is_haze - haze_transmittance(layer.range, HAZE_DENSITY + CLOSURE_HAZE_DENSITY * closure));
    return Colour(share * light, share * (is_haze * (1.0 - closure)));
}

// While the sky is open, other clouds stand in part of it, the nearer haze is in their shadow, and
// light comes up from the ground. As it closes, all of those turn to shares of the diffused light.
Colour low_colour(float panel, Layer layer, Lighting lighting, Coverage coverage)
{
    const vec3 GROUND_ALBEDO = vec3(0.025, 0.025, 0.019);
    const float SKY_SHARE = 0.18, SUNSET_SKY_SHARE = 0.13, UPPER_GLOW = 0.022;
    const float SHADOWED_RANGE = 16.0;
    const float DIFFUSED_HAZE = 0.42, DIFFUSED_AMBIENT = 0.36, DIFFUSED_BOUNCE = 0.035;
    vec3 irradiance = irradiance_of(layer.direct, layer.ambient, lighting), open;
    float sky_share = 0.0, diffused_share;
    if (panel == LOW_HAZE) {
        float shadowed = exp2(-layer.range / SHADOWED_RANGE);
        open = 0.25 * shadowed * layer.ambient;
        sky_share = 1.0 - 0.38 * shadowed;
        diffused_share = DIFFUSED_HAZE;
    } else if (panel == LOW_AMBIENT) {
        open = 0.9 * layer.ambient + 0.1 * irradiance;
        diffused_share = DIFFUSED_AMBIENT;
    } else {
        // At sunset it takes the colour of the sky around it, and of the lit cloud above.
        float sunset = max(1.0 - abs(lighting.sun_altitude) / 10.0, 0.0);
        float from_above = UPPER_GLOW * sunset * (coverage.middle + coverage.high) *
                           (0.2 + max(layer.cosine, 0.0) * layer.cosine);
        open = GROUND_ALBEDO * irradiance + 0.16 * layer.ambient + from_above * layer.direct;
        sky_share = mix(SKY_SHARE, SUNSET_SKY_SHARE, sunset);
        diffused_share = DIFFUSED_BOUNCE;
    }
    float closure = sky_closure(coverage);
    return Colour(mix(open, diffused_share * diffused_by(layer, lighting), closure),
                  vec3(sky_share * (1.0 - closure)));
}

// Sunlit low cloud looks warm beside its blue shade, most of all in the hours of a low sun.
vec3 sunlit_tint(float sun_altitude)
{
    const vec3 WARMTH = vec3(0.045, 0.02, -0.035), LOW_SUN_WARMTH = vec3(0.6, 0.45, 0.1);
    return 1.0 +
           clamp(0.15 * sun_altitude, 0.0, 1.0) * (WARMTH + LOW_SUN_WARMTH * low_sun(sun_altitude));
}

// The level of its layer for air_sunlight(), and its height. Low cloud has a usual one. The
// light that is bounced onto it has come by way of the upper layers.
vec2 level_and_height(float panel)
{
    const float USUAL_HEIGHT = 0.3;
    float low_height = panel == BASE_DIRECT  ? 0.0
                       : panel == TOP_DIRECT ? TOP_DIRECT_HEIGHT
                                             : USUAL_HEIGHT;
    return panel == LOW_BOUNCED     ? vec2(AIR_HIGH, MIDDLE_HEIGHT)
           : panel == CIRRUS_COLOUR ? vec2(AIR_HIGH, HIGH_HEIGHT)
           : abs(panel - MIDDLE_AMBIENT) <= 1.0
               ? vec2(AIR_MIDDLE, MIDDLE_HEIGHT)
               : vec2(AIR_LOW, LOW_BASE + low_height * LOW_THICKNESS);
}

void main()
{
    float panel = this_panel();
    vec3 view_dir = panel_view();
    Lighting lighting = key_lighting();
    vec2 place = level_and_height(panel);
    float range = depth_at_height(view_dir, place.y);
    float cosine = min(dot(view_dir, lighting.direction), 1.0);
    vec3 direct = vec3(0.0); // under an open sky, some panels have no use for it
    if (panel < MIDDLE_AMBIENT || panel > LOW_HAZE || is_closing(key_coverage()))
        direct = direct_light(place.x, range, view_dir, lighting);
    if (panel == CIRRUS_COLOUR)
        direct += direct * halo(cosine, lighting, key_coverage());
    else if (panel <= TOP_DIRECT)
        direct *= sunlit_tint(lighting.sun_altitude);
    Layer layer = Layer(direct, ambient_light(lighting), range, cosine);

    Colour colour;
    if (panel >= LOW_HAZE)
        colour = low_colour(panel, layer, lighting, key_coverage());
    else if (panel >= MIDDLE_DIRECT)
        colour = middle_colour(panel, layer, lighting, key_coverage());
    else if (panel >= CIRRUS_COLOUR)
        colour = cirrus_colour(layer);
    else
        colour = Colour(direct, vec3(0.0));
    vec3 beyond = decode_light(read_panel(sky, SKY_PANELS, SKY_CLEAR, panel_uv()).rgb, USUAL_LIGHT);
    vec3 code = encode_light(colour.light + colour.sky_share * beyond, usual_colour(panel));
    gl_FragColor = vec4(code + even_grain(gl_FragCoord.xy), 1.0);
}
#endif
