// Reads the flat maps of cloud that lie overhead. A `uv` on them is a share of WORLD_SIZE.
#include "layers.glsl"
#include "wind.glsl"
uniform sampler2D low_map, veil_map, wisp_map;
uniform float convection, evolution;

// A map is seen at a slant, for which a GPU picks too small a mipmap.
const float SHARP_BIAS = -1.6;
const float BLURRED_BIAS = 2.5; // for its broad shapes alone

// About -0.5 to 0.5.
float map_noise(sampler2D map, vec2 uv)
{
    return texture2D(map, uv, SHARP_BIAS).r - 0.5;
}

// The low cloud's finest detail comes from flat maps, which lie just above its base.
vec2 base_uv(vec3 ray)
{
    const float HEIGHT = LOW_BASE + 0.17;
    return ray.xz * depth_at_height(ray, HEIGHT) / WORLD_SIZE - low_offset(low_drift);
}

// That detail does not move quite as the cloud above it does. It would pulse in a strong wind, so
// there it fades.
float fine_detail_strength()
{
    return 1.0 / (1.0 + 0.012 * speed * speed);
}
