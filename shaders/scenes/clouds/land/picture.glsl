// The owner's own view, as land that can be lit afresh. Its picture is taken to show it in ordinary
// daylight.
#include "framing.glsl"
#include "ground.glsl"
uniform sampler2D land;

vec2 uv_in_picture()
{
#ifdef LANDSCAPE_FLAT
    return picture_uv(v_uv);
#else
    float altitude = 360.0 * turns_of(v_ray.y, length(v_ray.xz));
    return vec2(bearing_turns() - land_layout.x / 360.0,
                (altitude - land_layout.y) / (land_layout.z - land_layout.y));
#endif
}

// A panorama repeats sideways. `inset` keeps a read off the other edges.
vec4 picture_at(vec2 uv, float inset, float mipmap_bias)
{
    vec2 margin = vec2(IS_HELD_STILL ? 0.3 * inset : -10.0, inset);
    return texture2D(land, clamp(uv, margin, 1.0 - margin), mipmap_bias);
}

// Snow lies on what is green or pale, and not in the shadows or on what stands against the sky.
vec3 under_snow(vec3 albedo, float dip)
{
    const vec3 SNOW = vec3(0.78, 0.9, 1.15);
    float grey = dot(albedo, LUMINANCE);
    float lying = smoothstep(0.02, 0.16, grey + albedo.g - albedo.b) *
                  mix(0.25, 1.0, smoothstep(-0.02, 0.02, dip));
    return mix(albedo, mix(vec3(grey), SNOW * min(0.5 + 4.5 * grey, 1.2), lying), snow_cover());
}

Ground ground_here()
{
    const float DAYLIGHT = 1.25, RIM_BIAS = 3.0, RIM_GAIN = 6.0;
    vec2 uv = uv_in_picture();
    vec4 texel = picture_at(uv, 0.003, -0.5);
    float rim = RIM_GAIN * picture_at(uv, 0.02, RIM_BIAS).a * clamp(51.0 - 50.0 * uv.y, 0.0, 1.0);
    vec3 level = texel.rgb / max(texel.a, 0.01), albedo = level * level * land_layout.w / DAYLIGHT;

    // The picture's own shadows soften and its colours fade under cloud, and by night.
    float grey = dot(albedo, LUMINANCE) + 1e-4, darkness = darkness_at(shown_sun_altitude());
    float dullness = smoothstep(0.6, 1.0, cloud_cover());
    albedo = mix(albedo, vec3(grey), max(0.2 * dullness, 0.7 * darkness)) *
             pow(0.1 / grey, 0.18 * dullness);

    // Level ground is farther off the nearer it is to the horizon.
    const float EYE_HEIGHT = 0.02, FARTHEST_DIP = 0.04; // in kilometres, and a tangent
    float dip = -v_ray.y * inversesqrt(dot(v_ray.xz, v_ray.xz));
    // Some of it is level and some faces us, so a light that is ahead gives it least.
    const vec3 MEAN_NORMAL = vec3(0.0, 0.45, -0.14);
    const float WRAP = 0.16;
    float direct = max(dot(MEAN_NORMAL, light_direction()) + WRAP, 0.0) *
                   (1.0 - 0.5 * cloud_cover()) * (1.0 - 0.5 * dullness);
    Ground ground =
        Ground(under_snow(albedo, dip), direct, EYE_HEIGHT / (max(dip, -0.15 * dip) + FARTHEST_DIP),
               texel.a * step(uv.y, 1.0), rim);
    // No cloud is drawn below the horizon, so a gap there shows haze.
    const float GAP_PATH = 100.0;
    if (dip > -0.003) {
        ground.path += GAP_PATH * pow(1.001 - ground.coverage, 4.0);
        ground.coverage = 1.0;
    }
    return ground;
}
