// The colours of the sky and of its clouds.
#include "lib/sky/window.glsl"
#include "sky.glsl"

Light scene_light()
{
    return Light(vec3(0.14, 0.36, 0.72), vec3(0.66, 0.79, 0.91), vec3(0.3, 0.27, 0.2),
                 vec3(1.0, 0.99, 0.96), vec3(0.47, 0.55, 0.68), vec2(-0.3, 0.95), 0.0, 1.0);
}

void cloud_colours(Light light, vec2 point, out vec3 lit, out vec3 shade)
{
    vec3 air = sky_colour(light.zenith, light.horizon, light.glow, light.source, point);
    float haze = 1.0 - exp2(-0.018 / (point.y * point.y));
    lit = mix(light.lit, air, 0.7 * haze);
    shade = mix(light.shade, air, haze);
}
