// Colours the two upper layers. Each is returned as its light, with its opacity in alpha.
#include "illumination.glsl"
#include "upper_layers.glsl"

// As the layer closes, its light and the haze under it turn to its own diffused grey.
vec4 altocumulus_layer(vec3 view_dir, vec3 sky, vec3 ambient, Lighting lighting, Coverage coverage)
{
    const float DIFFUSED_GAIN = 2.1, LOW_SUN_LOSS = 1.45, DIFFUSED_AMBIENT = 0.36;
    const float DIFFUSED_HAZE = 0.46, HAZE_DENSITY = 0.42, CLOSURE_HAZE_DENSITY = 0.4;
    Sheet sheet = altocumulus(view_dir, light_direction(lighting), coverage);
    if (sheet.opacity == 0.0)
        return vec4(0.0);
    vec3 direct = direct_light(AIR_MIDDLE, sheet.range, view_dir, lighting);
    vec3 diffused = diffused_light(irradiance_of(direct, ambient, lighting), view_dir, lighting);
    float closure = middle_closure(coverage);
    float lit_from_above = closure * smoothstep(0.0, 0.2, light_direction(lighting).y);
    vec3 from_above = (DIFFUSED_GAIN - LOW_SUN_LOSS * low_sun(lighting.sun_altitude)) *
                      diffused_light(direct, view_dir, lighting);
    vec3 light = mix(direct, from_above, lit_from_above) * sheet.direct +
                 mix(ambient, DIFFUSED_AMBIENT * diffused, closure) * sheet.ambient;
    vec3 haze = mix(sky, DIFFUSED_HAZE * diffused, closure);
    float haze_density = HAZE_DENSITY + CLOSURE_HAZE_DENSITY * closure;
    return vec4(aerial_perspective(light, haze, sheet.range, haze_density), sheet.opacity);
}

vec4 cirrus_layer(vec3 view_dir, vec3 sky, vec3 ambient, Lighting lighting, Coverage coverage)
{
    const float HAZE_DENSITY = 0.2;
    Sheet sheet = cirrus(view_dir, light_direction(lighting), coverage);
    vec3 light = direct_light(AIR_HIGH, sheet.range, view_dir, lighting) * sheet.direct +
                 ambient * sheet.ambient;
    return vec4(aerial_perspective(light, sky, sheet.range, HAZE_DENSITY), sheet.opacity);
}
