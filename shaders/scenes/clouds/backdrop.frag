// All that lies behind the clouds: the air, the sun, the moon, the stars and the planets.
#include "clear_sky.glsl"
#include "eclipsed_sun.glsl"
#include "lib/dither.glsl"
#include "lib/sky/heavens.glsl"
#include "lib/sky/moon.frag"
uniform sampler2D dither;

struct Moon {
    vec3 sunlit, earthlit;
    float opacity;
};

// The magnitudes that the air takes from a star, beyond what it takes at the zenith.
float star_extinction(vec3 view_dir)
{
    const float PER_AIR_MASS = 0.16, AT_ZENITH = 0.15, HORIZON_SINE = 0.03;
    return PER_AIR_MASS / (max(view_dir.y, 0.0) + HORIZON_SINE) - AT_ZENITH;
}

// The faintest star that shows against a sky of this brightness.
float limiting_magnitude(vec3 sky, Lighting lighting)
{
    const float DARK_SKY = 0.0036, IN_DARK_SKY = 7.4, LOSS_PER_DOUBLING = 1.55, FAINTEST = 7.0;
    const float FULL_MOON_LOSS = 2.0, HAZE_LOSS = 5.0;
    // The eye has not yet adapted as fully as the picture's exposure has.
    float twilight_loss = 0.3 * clamp(lighting.sun_altitude + 17.0, 0.0, 7.0) +
                          0.15 * max(lighting.sun_altitude + 4.0, 0.0);
    return min(IN_DARK_SKY - LOSS_PER_DOUBLING * log2(sky.g / DARK_SKY), FAINTEST) -
           FULL_MOON_LOSS * lighting.moon_strength - twilight_loss -
           HAZE_LOSS * haze_optical_depth();
}

// A disc in its glare, as a camera has it. A low sun is dim enough to show its edge. In fog it is
// pale, and enlarged as the moon is.
vec3 sun_disc(vec3 view_dir, float pixel, Lighting lighting)
{
    const float RADIUS = 0.0047, RADIUS_IN_FOG = 0.015, BLUR_IN_FOG = 0.001; // in radians
    const float DISC_OVER_GLARE = 3.0, BRIGHTNESS_IN_FOG = 2.0, DIM_SUNLIGHT = 0.05;
    float angle = distance(view_dir, lighting.sun);
    float fog = fogginess(), edge = pixel + BLUR_IN_FOG * fog;
    float disc = smoothstep(-edge, edge, mix(RADIUS, RADIUS_IN_FOG, fog) - angle);
    if (is_eclipse())
        disc *= 1.0 - solar_filter();
    vec3 sunlight = air_sunlight(AIR_GROUND, lighting.sun_altitude);
    return sun_glare(angle, lighting.sun_altitude) * (1.0 + DISC_OVER_GLARE * disc) +
           sunlight * (BRIGHTNESS_IN_FOG * fog * disc / (sunlight.r + DIM_SUNLIGHT));
}

// Venus shows some minutes before totality, and the brightest stars only during it.
float limiting_magnitude_in_eclipse()
{
    const float IN_TOTALITY = 2.2, LOSS_PER_DOUBLING = 1.4, HAZE_LOSS = 5.0;
    return IN_TOTALITY - LOSS_PER_DOUBLING * log2(1.0 + uncovered_share() / LAST_SLIVER) -
           HAZE_LOSS * haze_optical_depth();
}

// The moon looks blacker than the sky once the corona is round it.
vec3 with_eclipsed_sun(vec3 sky, Moon moon, float above_horizon, vec3 view_dir, float pixel,
                       Lighting lighting)
{
    const float BLACKNESS = 0.85, LOW_WHITENING = 0.3;
    vec3 sunlight = air_sunlight(AIR_GROUND, lighting.sun_altitude);
    float whitening = mix(LOW_WHITENING, 1.0, smoothstep(0.0, 25.0, lighting.sun_altitude));
    vec3 tint = mix(sunlight, sunlight.rrr, whitening) / (sunlight.r + 0.02);
    float dark = totality() * totality();
    sky = backdrop_sky(sky, view_dir, lighting.sun) * sky_dimming_in_fog() *
          (1.0 - BLACKNESS * dark * moon.opacity * above_horizon);
    sky += above_horizon * sun_disc(view_dir, pixel, lighting);
    return through_solar_filter(sky, view_dir, lighting.sun) +
           above_horizon * pow(solar_filter(), 3.0) * tint * moon.sunlit;
}

// It is small, so it does without the shadows of its mountains. In an eclipse, `sunlit` is the
// light of the sun behind it.
Moon small_moon()
{
    const float EDGE = 0.75, MARGIN = 3.0; // in pixels
    const float MIPMAP_BIAS = -0.5;
    float pixels_inside = (1.0 - length(v_moon_point.xy)) / v_moon_point.z;
    Moon moon = Moon(vec3(0.0), vec3(0.0), smoothstep(-EDGE, EDGE, pixels_inside));
    if (is_eclipse()) {
        float scale = u_eclipse_moon.z;
        moon.sunlit = eclipsed_sun(scale * v_moon_point.xy + u_eclipse_moon.xy,
                                   scale * EDGE * v_moon_point.z, moon.opacity);
    } else if (pixels_inside > -MARGIN) {
        vec3 up = moon_up(v_moon_point.xy), to_sun = moon_local(v_moon_sun, up);
        vec4 on_map = moon_map_point(up);
        vec3 albedo = moon.opacity * moon_ground(on_map, on_map, MIPMAP_BIAS);
        float reflectance = moon_reflectance(to_sun, moon_local(MOON_AXES[2], up), vec2(0.0));
        float shading = pow(reflectance + 1e-7, 1.0 / MOON_GAMMA) *
                        smoothstep(-0.03, 0.1, to_sun.z + v_moon_relief.z);
        moon.sunlit = albedo * v_moon_light.x * shading * moon_eclipse_light();
        moon.earthlit = albedo * v_moon_light.y * MOON_EARTH_BLUE;
    }
    return moon;
}

// On a Pi 0 to 3 this needs nearly every register. The moon goes first, which frees those of its
// varyings, and the last read is inside a branch, for the reason that moon_disc() gives.
void main()
{
    Moon moon = small_moon();

    float sun_altitude = shown_sun_altitude();
    Camera camera = camera_for(sun_altitude);
    Orientation orientation = orientation_for(camera, sun_altitude);
    Lighting lighting = lighting_for(orientation.sun, orientation.moon, sun_altitude);
    vec3 view_dir = normalize(camera_ray(camera, 2.0 * v_uv - 1.0));
    const float FINEST_SIDE = 1080.0; // in pixels, so that stars do not shrink on a 4K screen
    float pixel = 2.0 * camera.half_size.y /
                  min(u_resolution.y, FINEST_SIDE * max(u_resolution.y / u_resolution.x, 1.0));
    float above_horizon = smoothstep(-pixel, pixel, view_dir.y);
    vec3 sky = clear_sky(view_dir, lighting);
    float faintest = limiting_magnitude(sky, lighting) - star_extinction(view_dir);

    // The air is in front of the moon, which by day only pales it.
    const float EARTHSHINE_GAIN = 0.6, NIGHT_GAIN = 2.6, DAY_GAIN = 0.55, MOON_DIMMING = 0.25;
    vec3 face = moon.sunlit + EARTHSHINE_GAIN * lighting.darkness * moon.earthlit;
    float moon_gain = mix(NIGHT_GAIN, DAY_GAIN, smoothstep(-7.0, 3.0, sun_altitude)) *
                      exp2(-MOON_DIMMING * star_extinction(view_dir));
    if (is_eclipse()) {
        faintest = max(faintest, limiting_magnitude_in_eclipse() - star_extinction(view_dir));
        sky = with_eclipsed_sun(sky, moon, above_horizon, view_dir, pixel, lighting);
    } else {
        sky *= sky_dimming_in_fog();
        sky += above_horizon * (sun_disc(view_dir, pixel, lighting) +
                                face * face * (lighting.moon_transmittance * moon_gain));
    }
    vec3 colour =
        dithered(developed(sky * exposure(view_dir, camera, lighting)), dither, gl_FragCoord.xy);

    const float VENUS_MAGNITUDE = -5.0; // no star or planet is brighter
    if (faintest > VENUS_MAGNITUDE) {
        const float STAR_SIZE = 1.25, STAR_DIMMING = 0.6, STAR_GAIN = 0.8, MILKY_WAY_GAIN = 2.4;
        const float SQUARED_GAIN = 1.2; // squaring the stars sets the bright ones apart
        const float ECLIPSE_GAIN = 0.6; // so that they do not outshine the corona
        vec3 outward = to_compass(view_dir, orientation.heading);
        vec3 forward = to_compass(camera_forward(camera), orientation.heading);
        vec3 stars = starlight_in_view(outward, forward, STAR_SIZE * pixel, faintest);
        float transmittance = exp2(-STAR_DIMMING * star_extinction(view_dir));
        vec3 galaxy = milky_way(outward);
        float galaxy_visibility = smoothstep(4.2, 6.4, faintest);
        if (is_eclipse())
            stars *= mix(1.0, ECLIPSE_GAIN, totality());
        colour += above_horizon * (1.0 - moon.opacity) * transmittance *
                  (stars * (STAR_GAIN + SQUARED_GAIN * stars) +
                   MILKY_WAY_GAIN * galaxy * galaxy_visibility);
    }
    gl_FragColor = vec4(colour, 1.0);
}
