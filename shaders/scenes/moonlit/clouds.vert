// Everything about the clouds that changes gradually across the picture: where the sheets have
// drifted to, the weather that thickens and thins them, and the moon's light.
#include "clouds_varyings.glsl"
#include "covers.glsl"
#include "falling.glsl"
#include "halo.glsl"
#include "lib/dither.glsl"
#include "place.glsl"
attribute vec2 a_position;
uniform vec2 veil_drift, veil_wisp_drift, scud_drift, scud_wisp_drift;
uniform vec2 shred_drift, weather_drift;
uniform vec2 u_resolution;
uniform float brewing;

// Each lattice turns its tile, and flattens it as a view from below would. They are whole numbers,
// so that a drift of 1 is a whole number of tiles, and nothing jumps when it wraps.
const mat2 VEIL_WISPS = mat2(-3.0, 2.0, -1.0, -4.0);
const mat2 SCUD = mat2(2.0, 1.0, -1.0, 3.0), SCUD_WISPS = mat2(-3.0, -1.0, 1.0, -4.0);
const mat2 SHREDS = mat2(3.0, -2.0, 2.0, 7.0);
// How far each pattern moves for a drift of 1, as v_point measures it.
const float VEIL_SPAN = 19.0, VEIL_WISP_SPAN = 18.0, SCUD_SPAN = 29.0, SCUD_WISP_SPAN = 16.0;
const float SHRED_SPAN = 19.0, WEATHER_SPAN = 50.0;

const float BENDING = 0.05;     // how far the weather pushes the sheets about
const float SHADOW_STEP = 0.05; // how far toward the moon the scud looks for what shades it

// How much each adds to red and takes from blue.
const float CORE_WHITE = 0.27, AUREOLE_BLUE = -0.07, RING_STRAW = 0.12, RING_RUST = 0.475;
const float COPPER = 0.7;

const float LOW_CONTRAST = 5.5, LOW_CONTRAST_AT_MOON = 2.75;
const vec2 BANK_SLOPE = vec2(0.7, 1.1); // a bank that rose sideways would look like a phase
// How far the veil, the scud and the shreds follow cloudiness_at_moon() there.
const vec3 CLOSE_SHARE = vec3(0.8, 0.85, 1.0);

// What is the same at every vertex. The linker copies a function to each place that calls it, which
// is slow on a Pi, so these are called once.
struct Sky {
    float low, middle, rain_cloud, mottling, ice, overcast, gloom; // from covers.glsl
    float murk, haze;                                              // from weather.glsl
    float moonshine, totality;                                     // from place.glsl
};

// Smooth fields of about -2 to 2, which are wider than the screen.
struct Weather {
    vec2 bend;
    vec2 bank; // the side of the moon on which the cloud is thicker
    float veil, scud, shreds;
    float droplets, evenness; // their size, and how nearly alike they are
};

// `crests` and `beats` are whole numbers, for the same reason as the lattices.
vec2 wave(vec2 place, vec2 crests, float beats)
{
    return rough_circle(dot(place, crests) + beats * brewing);
}

Weather weather_at(vec2 point)
{
    vec2 place = point / WEATHER_SPAN - weather_drift;
    vec2 a = wave(place, vec2(7.0, -13.0), 3.0), b = wave(place, vec2(11.0, 8.0), -4.0);
    vec2 c = wave(place, vec2(-3.0, 19.0), 5.0), d = wave(place, vec2(17.0, -10.0), -7.0);
    return Weather(vec2(a.y + c.x, b.x + d.y), b, a.x + d.x, b.y + c.y, c.x - d.y,
                   a.y + d.x + c.y, b.x - a.x);
}

vec2 tile_point(vec2 point, mat2 lattice, float span, vec2 drift)
{
    return lattice * (point / span - drift);
}

// What is taken from a sheet as the last of its clouds go.
float clearing(float amount)
{
    float last = max(1.0 - 6.0 * amount, 0.0);
    return 4.0 * last * last;
}

// What the weather adds to the veil, the scud and the shreds, away from the moon.
vec3 cloudiness(Sky sky, Weather weather)
{
    float veil = 0.4 * weather.veil + 2.4 * sky.middle - 0.32 - 0.9 * sky.overcast;
    veil += sky.mottling * (sky.middle - 0.5) * (1.0 - 1.6 * sky.gloom);
    float scud = 0.5 * scud_contrast() * weather.scud + 2.85 * sky.low - 1.16;
    scud += 0.52 * sky.overcast + 0.15 * sky.rain_cloud - sky.gloom * (0.3 * weather.scud + 0.15);
    return vec3(veil, scud, 0.3 * weather.shreds + 0.9 * sky.low - 0.7 + 0.3 * sky.rain_cloud);
}

// The same at the moon. Left to chance, it would mostly be either bare or hidden. So it has a thin
// veil to light, and the edge of a bank of cloud lies across it. `bank` is how far into that a
// place is. A crescent has less to show, so it gets more veil and fewer shreds.
vec3 cloudiness_at_moon(Sky sky, float bank)
{
    float veil = 0.8 - 0.5 * sky.moonshine + (0.75 - 0.4 * sky.mottling) * sky.middle;
    veil -= 0.3 * sky.overcast + 0.35 * sky.gloom;
    float scud = 0.2 * sky.low - 0.26 + 1.86 * sky.overcast - 0.25 * sky.gloom + 1.5 * bank;
    float shreds = 0.8 * sky.moonshine - 0.44 - 0.1 * sky.gloom + 0.13 * sky.rain_cloud;
    return vec3(veil, scud, shreds + 3.3 * bank);
}

float bell(float x, float centre, float width)
{
    return exp2((x - centre) * (x - centre) * (-1.0 / (width * width)));
}

// Droplets diffract blue light least and red most, so the aureole is bluish and its rim is rusty.
// `angle` is 1 at the rim.
float corona(Sky sky, float angle, Weather weather)
{
    float rings = AUREOLE_BLUE * bell(angle, 0.52, 0.22) + RING_STRAW * bell(angle, 0.8, 0.27) +
                  RING_RUST * bell(angle, 1.04, 0.26);
    float purity = (0.76 + 0.09 * weather.evenness) * sky.moonshine;
    // Ice, and drops of many sizes, leave no rings but only a cold tint.
    float chill = max(0.9 * sky.ice, 0.4 * sky.gloom);
    purity *= (1.0 - sky.ice) * (1.0 - 0.2 * sky.gloom) * (1.0 - 0.7 * sky.murk);
    purity *= 1.0 - 0.3 * sky.mottling * sky.middle; // an unbroken ring would be garish
    float core = CORE_WHITE * bell(angle, 0.0, 0.36);
    return mix(core + purity * rings + chill * AUREOLE_BLUE, COPPER, sky.totality);
}

// Light that is scattered once stays mostly within the corona. The rest spreads much farther.
vec2 lamp(Sky sky, float angle, float reach)
{
    float aureole = 0.42 * exp2(-3.2 * angle * angle * angle);
    float skirt = 0.23 * pow(1.0 + 0.45 * reach, -2.15);
    float diffuse = (0.04 + 0.21 * sky.overcast) * pow(1.0 + 1.6 * reach, -1.4);
    // An overcast that may last all week keeps its shape and tone out to the edges.
    diffuse += (0.085 * sky.gloom + 0.12 * sky.ice) * pow(1.0 + 0.6 * reach, -1.2);
    float once = (aureole + skirt) * (1.0 - 0.25 * sky.gloom);
    return sky.moonshine * sky.moonshine * vec2(once, diffuse);
}

// Haze and fog glow in front of the clouds, and more widely the thicker they are.
float haze_glow(Sky sky, float reach)
{
    float wide = 0.015 + 0.42 * pow(1.0 + mix(2.6, 0.9, sky.haze) * reach, -1.2);
    float close = 0.12 * sky.moonshine * exp2(-5.0 * reach);
    return sky.haze * (1.5 - 0.5 * sky.haze) * (wide + close) * (1.0 - 0.75 * sky.gloom);
}

// So do rain and snow.
float fall_glow(Sky sky, float reach, float curtain)
{
    float amount = (rainfall() * rainfall() + 0.6 * snowfall()) * curtain;
    return amount * 0.19 / (1.0 + 1.1 * reach);
}

// The share of the clouds' light that gets through all those. A crescent has less to spare.
float clarity(Sky sky)
{
    return (1.0 - sky.moonshine * max(0.5 * rainfall(), 0.4 * snowfall())) *
           (1.0 - 0.35 * sky.moonshine * sky.murk);
}

void main()
{
    Sky sky = Sky(low_cover(), middle_cover(), rain_cloud(), mottling(), ice_share(), overcast(),
                  gloom(), murk(), haze(), moonshine(), totality());
    vec2 point = screen_point(a_position, u_screen);
    vec2 away = from_light(point);
    float reach = dot(away, away);
    Weather weather = weather_at(point);

    vec2 bent = point + BENDING * weather.bend;
    v_veil = vec4(tile_point(bent, VEIL, VEIL_SPAN, veil_drift),
                  tile_point(bent, VEIL_WISPS, VEIL_WISP_SPAN, veil_wisp_drift));
    v_scud = vec4(tile_point(bent, SCUD, SCUD_SPAN, scud_drift),
                  tile_point(bent, SCUD_WISPS, SCUD_WISP_SPAN, scud_wisp_drift));
    v_shreds = tile_point(bent, SHREDS, SHRED_SPAN, shred_drift);
    v_moonward = v_scud.xy - SHADOW_STEP / SCUD_SPAN * inversesqrt(reach + 0.3) * (SCUD * away);

    float close = exp2(-1.3 * reach);
    float bank = dot(BANK_SLOPE * away, weather.bank) * inversesqrt(1.0 + 4.0 * reach);
    v_weather = mix(cloudiness(sky, weather), cloudiness_at_moon(sky, bank), close * CLOSE_SHARE);
    // At the moon, the shreds also stand for the thickest parts of middle cloud.
    float shred_cover = sky.low + close * sky.middle;
    v_weather -= vec3(clearing(sky.middle), clearing(sky.low), clearing(shred_cover));
    v_contrast = mix(LOW_CONTRAST, LOW_CONTRAST_AT_MOON, close) * scud_contrast();

    float angle = root(reach) * (1.0 + 0.07 * weather.droplets);
    float clear = clarity(sky);
    v_light = lamp(sky, angle, reach) * vec2(clear, root(clear));
    v_warmth = corona(sky, angle, weather);
    v_grain = dot(0.5 * a_position * u_resolution, EVEN_GRAIN_STEPS);

    vec2 offset = (point - moon_centre()) / moon_radius();
    v_halo = 0.5 + 0.5 / HALO_RADIUS * offset;
    // The moon shines through cloud that would put out a star.
    v_hiding = 0.6 * sky.overcast + 1.2 * clamp(dot(offset, offset) - 2.5, 0.0, 20.0);

#ifdef WEATHER_KNOWN
    // Mist is too blue to pass for a copper moon's light.
    float mist_light = sky.moonshine * (1.0 - 0.65 * sky.totality);
    v_mist = mist_light * (haze_glow(sky, reach) + fall_glow(sky, reach, curtains(point)));
#endif
    gl_Position = vec4(a_position, 0.0, 1.0);
}
