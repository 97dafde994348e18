// The colours of the hour, painted at a few heights of the sun and blended between them.
#include "lib/sky/window.glsl"
uniform vec3 u_sun;
uniform float u_sun_altitude, u_moon_altitude, u_moon_fraction, u_latitude;

struct Palette {
    vec3 zenith, middle, horizon;
    vec3 glow;          // added to the sky round the sun
    vec3 near, far;     // a lit cloud, near the sun and away from it
    vec3 shade;
};

const Palette NIGHT = Palette(vec3(0.014, 0.026, 0.066), vec3(0.026, 0.046, 0.100),
    vec3(0.066, 0.088, 0.145), vec3(0.0),
    vec3(0.170, 0.195, 0.265), vec3(0.160, 0.190, 0.262), vec3(0.030, 0.038, 0.064));
const Palette DUSK = Palette(vec3(0.020, 0.045, 0.130), vec3(0.045, 0.095, 0.225),
    vec3(0.130, 0.200, 0.330), vec3(0.090, 0.050, 0.010),
    vec3(0.170, 0.190, 0.290), vec3(0.120, 0.155, 0.275), vec3(0.030, 0.048, 0.110));
const Palette BLUE_HOUR = Palette(vec3(0.055, 0.120, 0.330), vec3(0.160, 0.240, 0.480),
    vec3(0.480, 0.410, 0.470), vec3(0.330, 0.130, -0.100),
    vec3(0.560, 0.350, 0.400), vec3(0.260, 0.260, 0.470), vec3(0.080, 0.110, 0.250));
const Palette AFTERGLOW = Palette(vec3(0.130, 0.200, 0.450), vec3(0.380, 0.370, 0.590),
    vec3(0.850, 0.520, 0.400), vec3(0.300, 0.200, -0.060),
    vec3(1.000, 0.470, 0.300), vec3(0.860, 0.410, 0.500), vec3(0.180, 0.170, 0.340));
const Palette SUNSET = Palette(vec3(0.190, 0.300, 0.560), vec3(0.510, 0.500, 0.640),
    vec3(0.950, 0.600, 0.350), vec3(0.380, 0.290, 0.060),
    vec3(1.000, 0.720, 0.360), vec3(1.000, 0.560, 0.460), vec3(0.260, 0.235, 0.390));
const Palette GOLDEN = Palette(vec3(0.200, 0.380, 0.660), vec3(0.480, 0.580, 0.720),
    vec3(0.900, 0.750, 0.550), vec3(0.480, 0.350, 0.130),
    vec3(1.000, 0.920, 0.700), vec3(1.000, 0.830, 0.650), vec3(0.370, 0.370, 0.490));
const Palette LOW_SUN = Palette(vec3(0.150, 0.360, 0.700), vec3(0.340, 0.540, 0.800),
    vec3(0.740, 0.800, 0.850), vec3(0.480, 0.360, 0.170),
    vec3(1.000, 0.990, 0.940), vec3(1.000, 0.960, 0.890), vec3(0.430, 0.490, 0.610));
const Palette NOON = Palette(vec3(0.120, 0.330, 0.700), vec3(0.270, 0.510, 0.830),
    vec3(0.680, 0.810, 0.930), vec3(0.400, 0.330, 0.190),
    vec3(1.000, 1.000, 0.990), vec3(1.000, 0.995, 0.980), vec3(0.470, 0.550, 0.680));

// The sun's altitude in degrees, and how far it is to the right of the way to the equator.
vec2 sun_place()
{
#if defined LIGHT_DAY
    return vec2(52.0, -0.6);
#elif defined LIGHT_SUNSET
    return vec2(-0.6, 0.7);
#elif defined LIGHT_NIGHT
    return vec2(-30.0, 0.0);
#else
    return vec2(u_sun_altitude, u_latitude < 0.0 ? u_sun.x : -u_sun.x);
#endif
}

float moonlight()
{
#ifdef LIGHT_REAL
    return u_moon_fraction * u_moon_fraction * smoothstep(-2.0, 20.0, u_moon_altitude);
#else
    return 0.4;
#endif
}

Palette toward(Palette a, Palette b, float from, float to)
{
    float t = clamp((sun_place().x - from) / (to - from), 0.0, 1.0);
    return Palette(mix(a.zenith, b.zenith, t), mix(a.middle, b.middle, t),
                   mix(a.horizon, b.horizon, t), mix(a.glow, b.glow, t), mix(a.near, b.near, t),
                   mix(a.far, b.far, t), mix(a.shade, b.shade, t));
}

Palette palette()
{
    Palette now = NIGHT;
    now.near *= 0.8 + 0.6 * moonlight();
    now.far *= 0.8 + 0.6 * moonlight();
    now = toward(now, DUSK, -17.0, -10.0);
    now = toward(now, BLUE_HOUR, -10.0, -5.5);
    now = toward(now, AFTERGLOW, -5.5, -2.5);
    now = toward(now, SUNSET, -2.5, 0.0);
    now = toward(now, GOLDEN, 0.0, 5.0);
    now = toward(now, LOW_SUN, 5.0, 14.0);
    return toward(now, NOON, 14.0, 35.0);
}

float darkness()
{
    return 1.0 - smoothstep(-15.0, -5.0, sun_place().x);
}

// 1 when the sun is low enough to light the clouds from below.
float underlighting()
{
    return (1.0 - smoothstep(2.0, 16.0, sun_place().x)) * (1.0 - darkness());
}

// The window always faces the sun, more or less, and the sill stands for the horizon.
vec2 sun_on_glass()
{
    vec2 sun = sun_place();
    return vec2(0.3 * window_size().x * sun.y, SILL + 0.019 * max(sun.x, -3.0));
}

// What lights the clouds: the sun, and by night the sky overhead.
vec2 light_on_glass()
{
    return mix(sun_on_glass() - vec2(0.0, 0.03), vec2(0.0, 2.0), darkness() * darkness());
}

// The brightest that any cloud gets.
float cloud_peak(Palette now)
{
    return min(1.15 * max(now.near.r, now.near.b), 1.0);
}
