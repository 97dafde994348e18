// For 16x8 pixels at a time of 2 seconds, from 33.9S 151.2E in the eclipse of 2026-03-03T11:33Z.
// Each column is green if some uniforms have their types and values.
#include "lib/blend.glsl"
#include "lib/colour.glsl"
#include "lib/distance.glsl"
#include "lib/dither.glsl"
#include "lib/geometry.glsl"
#include "lib/hash.glsl"
#include "lib/noise.glsl"
#include "lib/sphere.glsl"
uniform sampler2D random, noise, blue_noise;

bool near(float a, float b) { return abs(a - b) < 0.05; }
bool near(vec2 a, vec2 b) { return distance(a, b) < 0.05; }
bool is_unit(vec3 a) { return near(length(a), 1.0); }
bool is_rotation(mat3 a) { return is_unit(a[0]) && is_unit(a[1]) && is_unit(a[2]); }
bool is_shadow(vec4 a) { return 0.0 < a.z && a.z < a.w; }

// Every function that the manual lists, with the types that it lists.
float call_the_library(vec2 p, vec3 c, float t)
{
    float one = hash1(p) + noise_cells(p, HASH_PERIOD, t) + noise_smoothed(p, t, t) +
                noise_linear(p, t, t) + noise_hermite(p, t, t) + noise_quintic(p, t, t) +
                fbm(p, t, t, 1) + ease_hermite(t) + ease_quintic(t) + blend_corners(hash4(p), p) +
                blend_neighbours(t, vec4(t)) + circle_distance(p, t) + ring_distance(p, t, t) +
                squircle_distance(p, t) + edge_coverage(t, t) + sphere_depth(p) +
                diffuse_light(c, c) + TAU;
    vec2 two = hash2(p) + ease_hermite(p) + ease_quintic(p) + unit_circle(t) + screen_point(p, p) +
               screen_pixel(p, p);
    vec3 three = noise_with_slope(p, t, t) + fbm_with_slope(p, t, t, 1) + hsv_to_rgb(c) +
                 colour_ramp(c, c, c, t) + colour_ramp(c, c, c, c, t) +
                 colour_stop(c, c, 0.0, t, t) + colour_curve(c, c, c, c, t) + sphere_normal(p) +
                 dithered(c, blue_noise, p);
    return one + two.y + three.z;
}

void main()
{
    bool holds[16];
    holds[0] = near(u_time, 2.0);
    holds[1] = near(u_resolution, vec2(16.0, 8.0)) && near(u_screen, vec2(16.0, 8.0));
    holds[2] = near(v_uv, gl_FragCoord.xy / vec2(16.0, 8.0));
    holds[3] = near(v_point, (gl_FragCoord.xy - vec2(8.0, 4.0)) / 4.0);
    holds[4] = near(u_latitude, -33.9);
    holds[5] = is_unit(u_sun) && is_unit(u_moon) && dot(u_sun, u_moon) < -0.9;
    holds[6] = abs(u_sun_altitude + 35.4) < 0.5 && abs(u_sun_azimuth - 229.4) < 0.5;
    holds[7] = abs(u_moon_altitude - 35.0) < 0.5 && abs(u_moon_azimuth - 49.5) < 0.5;
    holds[8] = near(u_moon_phase, 0.5) && near(u_moon_fraction, 1.0);
    holds[9] = near(u_moon_size, 1.0);
    holds[10] = is_rotation(u_moon_axes) && is_rotation(u_moon_north_axes);
    holds[11] = near(u_moon_sun.z, 1.0) && near(u_moon_north_sun.z, 1.0);
    holds[12] = is_shadow(u_moon_shadow) && is_shadow(u_moon_north_shadow);
    holds[13] = length(texture2D(random, v_uv)) > 0.0;
    holds[14] = length(texture2D(noise, v_uv)) > 0.0;
    holds[15] = abs(call_the_library(vec2(0.25), vec3(0.5), 1.0)) < 1000.0;
    gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < 16; i++)
        if (i == int(gl_FragCoord.x) && holds[i])
            gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0);
}
