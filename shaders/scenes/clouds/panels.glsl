// The passes `sky`, `colours` and `weather` draw what changes only gradually across a key. Each
// such thing has a panel, whose corner texels lie on the corners of the key. A pass's panels lie
// one above another.
#include "lighting.glsl"

const vec2 PANEL_SIZE = vec2(96.0, 120.0);
const float SKY_PANELS = 3.0, COLOUR_PANELS = 11.0, WEATHER_PANELS = 6.0; // as in scene.ini

// In `sky`. They hold light, as encode_light() keeps it.
const float SKY_CLEAR = 0.0;
const float SKY_BACKDROP = 1.0; // what the backdrop shows of it, with the exposure in alpha
const float SKY_SUNLIGHT = 2.0; // on the ground

// In `colours`, which all hold light. A cloud has those of its layer, in the shares that its shape
// gives. The low cloud has its direct light at two heights.
const float BASE_DIRECT = 0.0, TOP_DIRECT = 1.0;
const float CIRRUS_COLOUR = 2.0; // over its phase function
const float MIDDLE_DIRECT = 3.0, MIDDLE_AMBIENT = 4.0, MIDDLE_HAZE = 5.0, HORIZON_COLOUR = 6.0;
const float LOW_HAZE = 7.0, LOW_AMBIENT = 8.0, LOW_BOUNCED = 9.0, LOW_DIFFUSED = 10.0;

// In `weather`. The first two hold light.
const float WEATHER_AUREOLE = 0.0; // for the phase function of a fog
const float WEATHER_DECK_TOP = 1.0;
const float WEATHER_OVERCAST = 2.0; // its brightness, as encode_overcast() keeps it
const float WEATHER_THICK = 3.0, WEATHER_THIN = 4.0; // its tints
const float WEATHER_RAIN = 5.0;                      // as encode_rain() keeps it

// The height of TOP_DIRECT, as a share of LOW_THICKNESS. Only a low sun lights it and the
// base differently, and little cloud is higher then.
const float TOP_DIRECT_HEIGHT = 0.6;

const float LARGEST_EXPOSURE = 1.25, LEAST_TINT = 0.75, TINT_SPAN = 1.125;

// Light has no upper limit, so it is compressed. That keeps it most exactly near a `usual` amount.
const float USUAL_LIGHT = 1.0, USUAL_MOONLIGHT = 0.35, USUAL_SUNLIGHT = 2.0, JUST_OVER_ONE = 1.001;

float usual_direct_light()
{
    return shown_sun_altitude() < MOONLIT_BELOW ? USUAL_MOONLIGHT : USUAL_SUNLIGHT;
}

float usual_colour(float panel)
{
    return panel <= MIDDLE_DIRECT || panel == LOW_DIFFUSED ? usual_direct_light() : USUAL_LIGHT;
}

vec3 encode_light(vec3 light, float usual)
{
    return sqrt(JUST_OVER_ONE * light / (light + usual));
}

vec3 decode_light(vec3 code, float usual)
{
    return usual * code * code / (JUST_OVER_ONE - code * code);
}

// The dither leaves these as they are.
vec4 whole_levels(vec4 code)
{
    return floor(255.0 * code + 0.5) / 255.0;
}

struct OvercastLight {
    float luminance; // of an ordinary overcast in this direction, before the eye has adapted
    float adapted;   // the same, as it is seen
};

// A fog is so smooth that one byte would show steps. So each logarithm has a coarse part, which is
// the same all over the panel and thus survives filtering, and a fine part.
const float COARSE_DOUBLINGS = 16.0, FINE_DOUBLINGS = 2.2, DARKEST_DOUBLING = -13.0;
const float FINE_ZERO = 0.1; // the byte's share that is for less light than the coarse part has

// `dim` is the light overhead, well away from the sun.
vec4 encode_overcast(OvercastLight light, OvercastLight dim)
{
    vec2 coarse = (log2(vec2(dim.luminance, dim.adapted)) - DARKEST_DOUBLING) / COARSE_DOUBLINGS;
    coarse = whole_levels(clamp(coarse, 0.0, 1.0).xyxy).xy;
    vec2 rest =
        log2(vec2(light.luminance, light.adapted)) - DARKEST_DOUBLING - COARSE_DOUBLINGS * coarse;
    return vec4(coarse, rest / FINE_DOUBLINGS + FINE_ZERO);
}

OvercastLight decode_overcast(vec4 code)
{
    vec2 light = exp2(COARSE_DOUBLINGS * code.xy + FINE_DOUBLINGS * code.zw +
                      (DARKEST_DOUBLING - FINE_ZERO * FINE_DOUBLINGS));
    return OvercastLight(light.x, light.y);
}

// Streaks are too fine for a panel, so it has the rain that a ray meets for three values of them,
// which are this far apart.
const float STREAKS_STEP = 0.3, MOST_RAIN = 4.0;

vec3 encode_rain(vec3 rain)
{
    return sqrt(rain / MOST_RAIN);
}

float decode_rain(vec3 code, float streaks)
{
    vec3 rain = MOST_RAIN * code * code;
    return max(mix(rain.y, streaks < 0.0 ? rain.x : rain.z, abs(streaks) / STREAKS_STEP), 0.0);
}

// `uv` is a place in the key.
vec4 read_panel(sampler2D pass, float panels, float panel, vec2 uv)
{
    vec2 size = PANEL_SIZE * vec2(1.0, panels);
    return texture2D(pass, uv * ((PANEL_SIZE - 1.0) / size) +
                               vec2(0.5, panel * PANEL_SIZE.y + 0.5) / size);
}
