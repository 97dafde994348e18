// All that lies behind the clouds: the air, the sun, the moon, the stars and the planets. Its alpha
// is left at 0, for the land.
#ifdef OPENING
#include "opening.frag"
#else
#include "backdrop_varyings.glsl"
#include "clear_sky.glsl"
#include "eclipsed_sun.glsl"
#include "glare.glsl"
#include "lib/dither.glsl"
#include "lib/sky/heavens.glsl"
#include "lib/sky/moon.frag"
uniform sampler2D dither;

struct Moon {
    vec3 light;
    float opacity;
};

struct Sky {
    vec3 light;
    float faintest; // the magnitude of the faintest star that shows against it
};

// The magnitudes that the air takes from a star, beyond what it takes at the zenith.
float star_extinction(vec3 view_dir)
{
    const float PER_AIR_MASS = 0.16, AT_ZENITH = 0.15, HORIZON_SINE = 0.03;
    return PER_AIR_MASS / (max(view_dir.y, 0.0) + HORIZON_SINE) - AT_ZENITH;
}

// The faintest star that shows against a sky of this brightness, with no moon.
float limiting_magnitude(float brightness, float sun_altitude)
{
    const float DARK_SKY = 0.0036, IN_DARK_SKY = 7.4, LOSS_PER_DOUBLING = 1.55, FAINTEST = 7.0;
    const float HAZE_LOSS = 5.0;
    // The eye has not yet adapted as fully as the picture's exposure has.
    float twilight_loss =
        0.3 * clamp(sun_altitude + 17.0, 0.0, 7.0) + 0.15 * max(sun_altitude + 4.0, 0.0);
    return min(IN_DARK_SKY - LOSS_PER_DOUBLING * log2(brightness / DARK_SKY), FAINTEST) -
           twilight_loss - HAZE_LOSS * haze_optical_depth();
}

// A disc in its glare, as a camera has it. A low sun is dim enough to show its edge. In fog it is
// pale, and enlarged as the moon is.
vec3 sun_disc(float angle, float pixel, float sun_altitude)
{
    const float RADIUS = 0.0047, RADIUS_IN_FOG = 0.015, BLUR_IN_FOG = 0.001; // in radians
    const float DISC_OVER_GLARE = 3.0, BRIGHTNESS_IN_FOG = 2.0, DIM_SUNLIGHT = 0.05;
    float fog = fogginess(), edge = pixel + BLUR_IN_FOG * fog;
    float disc = smoothstep(-edge, edge, mix(RADIUS, RADIUS_IN_FOG, fog) - angle);
    if (is_eclipse())
        disc *= 1.0 - solar_filter();
    vec3 sunlight = air_sunlight(AIR_GROUND, sun_altitude);
    return sun_glare(angle, sunlight) * (1.0 + DISC_OVER_GLARE * disc) +
           sunlight * (BRIGHTNESS_IN_FOG * fog * disc / (sunlight.r + DIM_SUNLIGHT));
}

// Venus shows some minutes before totality, and the brightest stars only during it.
float limiting_magnitude_in_eclipse()
{
    const float IN_TOTALITY = 2.2, LOSS_PER_DOUBLING = 1.4, HAZE_LOSS = 5.0;
    return IN_TOTALITY - LOSS_PER_DOUBLING * log2(1.0 + uncovered_share() / LAST_SLIVER) -
           HAZE_LOSS * haze_optical_depth();
}

// It is small, so it does without the shadows of its mountains.
vec3 moon_face(float opacity)
{
    const float MIPMAP_BIAS = -0.5, EARTHSHINE_GAIN = 0.6;
    vec3 light = vec3(v_moon_light.x);
    if (length(v_moon_shadow.xy) - v_moon_shadow.z < MOON_PENUMBRA_WIDTH)
        light *= moon_eclipse_light();
    vec3 up = moon_up(v_moon_point.xy);
    float shading = 0.0;
    if (dot(v_moon_sun, up) > MOON_NIGHT) {
        vec3 to_sun = moon_local(v_moon_sun, up), look = moon_look(dot(v_moon_sun, MOON_AXES[2]));
        float reflectance = moon_reflectance(to_sun, moon_local(MOON_AXES[2], up), vec2(0.0), look);
        shading =
            pow(reflectance + 1e-7, 1.0 / MOON_GAMMA) * smoothstep(-0.03, 0.1, to_sun.z + look.z);
    }
    light = light * shading +
            EARTHSHINE_GAIN * darkness_at(shown_sun_altitude()) * v_moon_light.y * MOON_EARTH_BLUE;
    vec4 on_map = moon_map_point(up);
    return opacity * light * moon_ground(on_map, on_map, MIPMAP_BIAS);
}

// The air is in front of the moon, which by day only pales it.
vec3 moon_through_air(vec3 face, vec3 view_dir)
{
    const float NIGHT_GAIN = 2.6, DAY_GAIN = 0.55, DIMMING = 0.25;
    float gain = mix(NIGHT_GAIN, DAY_GAIN, smoothstep(-7.0, 3.0, shown_sun_altitude())) *
                 exp2(-DIMMING * star_extinction(view_dir));
    return face * face * (moon_transmittance(u_moon.z) * gain);
}

vec3 eclipsed_sun_through_air(vec3 light)
{
    const float LOW_WHITENING = 0.3;
    vec3 sunlight = air_sunlight(AIR_GROUND, u_sun_altitude);
    float whitening = mix(LOW_WHITENING, 1.0, smoothstep(0.0, 25.0, u_sun_altitude));
    vec3 tint = mix(sunlight, sunlight.rrr, whitening) / (sunlight.r + 0.02);
    return pow(solar_filter(), 3.0) * tint * light;
}

// In an eclipse, its light is that of the sun behind it.
Moon small_moon(vec3 view_dir)
{
    const float EDGE = 0.75, MARGIN = 3.0; // in pixels
    float pixels_inside = (1.0 - length(v_moon_point.xy)) / v_moon_point.z;
    Moon moon = Moon(vec3(0.0), smoothstep(-EDGE, EDGE, pixels_inside));
    if (pixels_inside > -MARGIN && !is_eclipse())
        moon.light = moon_through_air(moon_face(moon.opacity), view_dir);
    if (is_eclipse()) {
        float scale = u_eclipse_moon.z;
        moon.light =
            eclipsed_sun_through_air(eclipsed_sun(scale * v_moon_point.xy + u_eclipse_moon.xy,
                                                  scale * EDGE * v_moon_point.z, moon.opacity));
    }
    return moon;
}

// The part of a direction that is to the camera's right.
float rightward(vec3 view_dir)
{
    return dot(view_dir.xz, normalize(v_forward.zx * vec2(1.0, -1.0) + 1e-6));
}

// Each part has a branch of its own, so that a Pi keeps nothing of one in a register for the next.
Sky sky_toward(vec3 view_dir, float moon_opacity, float sun_altitude)
{
    const float FULL_MOON_LOSS = 2.0; // in magnitudes
    vec3 sky = vec3(0.0);
    float moon_strength = 0.0;
    if (sun_altitude > TWILIGHT_ABOVE)
        sky = air_broad_colour(view_dir, shown_sun().xzy, sun_altitude);
    if (sun_altitude > AUREOLE_ABOVE)
        sky += air_aureole(view_dir, shown_sun().xzy, sun_altitude);
    if (sun_altitude < MOONLIT_BELOW) {
        Lighting lighting = lighting_for(shown_sun().xzy, shown_moon().xzy, sun_altitude);
        sky += night_sky(view_dir, rightward(view_dir), lighting);
        moon_strength = lighting.moon_strength;
    }
    sky = with_land(sky, view_dir, sun_altitude);
    float brightness = sky.g;
    if (is_eclipse()) {
        // The moon looks blacker than the sky once the corona is round it.
        const float BLACKNESS = 0.85;
        vec3 dark = totality_sky(view_dir, dot(view_dir.xz, u_sun.xy));
        brightness = eclipsed_sky(sky, dark, 0.0).g;
        sky = eclipsed_sky(sky, dark, backdrop_lead()) *
              (1.0 - BLACKNESS * totality() * totality() * moon_opacity * step(0.0, view_dir.y));
    }
    return Sky(sky * sky_dimming_in_fog(),
               limiting_magnitude(brightness, sun_altitude) - FULL_MOON_LOSS * moon_strength);
}

vec3 stars(vec3 view_dir, float faintest)
{
    const float STAR_SIZE = 1.25, GAIN = 0.8;
    const float SQUARED_GAIN = 1.2; // squaring the stars sets the bright ones apart
    const float ECLIPSE_GAIN = 0.6; // so that they do not outshine the corona
    vec3 levels = starlight_in_view(view_dir.xzy, v_forward.xzy, STAR_SIZE * v_forward.w, faintest);
    if (is_eclipse())
        levels *= mix(1.0, ECLIPSE_GAIN, totality());
    return levels * (GAIN + SQUARED_GAIN * levels);
}

// Adds the stars, the planets and the Milky Way to the display's levels. `openness` is 0 where the
// land or the moon hides them.
vec3 with_heavens(vec3 colour, vec3 view_dir, float faintest, float openness)
{
    const float VENUS_MAGNITUDE = -5.0; // no star or planet is brighter
    const float STAR_DIMMING = 0.6, MILKY_WAY_GAIN = 2.4;
    const float GALAXY_FROM = 4.2, WHOLE_GALAXY_FROM = 6.4; // in magnitudes
    faintest -= star_extinction(view_dir);
    float transmittance = openness * exp2(-STAR_DIMMING * star_extinction(view_dir));
    if (min(faintest - VENUS_MAGNITUDE, transmittance) > 0.0)
        colour += transmittance * stars(view_dir, faintest);
    if (faintest > GALAXY_FROM)
        colour += transmittance * MILKY_WAY_GAIN *
                  smoothstep(GALAXY_FROM, WHOLE_GALAXY_FROM, faintest) * milky_way(view_dir.xzy);
    return colour;
}

// The moon goes first, which frees the registers of its varyings.
void main()
{
    // One register holds its place in the dither, whose rows shift by one at each repeat.
    float pixel_number = gl_FragCoord.x + DITHER_SIDE * mod(floor(gl_FragCoord.y), DITHER_SIDE);
    vec3 view_dir = normalize(v_ray);
    Moon moon = small_moon(view_dir);
    float sun_altitude = shown_sun_altitude();
    Sky sky = sky_toward(view_dir, moon.opacity, sun_altitude);
    float pixel = v_forward.w, above_horizon = smoothstep(-pixel, pixel, view_dir.y);
    if (sun_altitude >= MOONLIT_BELOW)
        sky.light +=
            above_horizon * sun_disc(distance(view_dir, shown_sun().xzy), pixel, sun_altitude);
    if (is_eclipse())
        sky = Sky(through_solar_filter(sky.light, dot(view_dir, u_sun.xzy)),
                  max(sky.faintest, limiting_magnitude_in_eclipse()));
    sky.light += above_horizon * moon.light;
    vec3 colour =
        developed(sky.light * exposure(view_dir, v_forward.xyz, shown_sun().xzy, sun_altitude));
    colour = with_heavens(colour, view_dir, sky.faintest, above_horizon * (1.0 - moon.opacity));
    gl_FragColor =
        vec4(dithered(colour, dither, vec2(pixel_number, pixel_number / DITHER_SIDE)), 0.0);
}
#endif
