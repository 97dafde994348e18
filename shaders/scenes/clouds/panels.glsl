// The passes `sky`, `colours` and `weather` draw what changes only gradually across a key. Each
// such thing has a panel, whose corner texels lie on the corners of the key. A pass's panels lie
// one above another.
#include "lighting.glsl"

const vec2 PANEL_SIZE = vec2(96.0, 120.0);
const float SKY_PANELS = 3.0, COLOUR_PANELS = 9.0, WEATHER_PANELS = 5.0; // as in scene.ini

// In `sky`. They hold light, as encode_light() keeps it.
const float SKY_CLEAR = 0.0;
const float SKY_BACKDROP = 1.0; // what the backdrop shows of it, with the exposure in alpha
const float SKY_SUNLIGHT = 2.0; // on the ground

// In `colours`, which all hold light. A cloud has those of its layer, in the shares that its shape
// gives. The low cloud has its direct light at two heights.
const float BASE_DIRECT = 0.0, TOP_DIRECT = 1.0;
const float CIRRUS_COLOUR = 2.0; // over its phase function
const float MIDDLE_DIRECT = 3.0, MIDDLE_AMBIENT = 4.0, MIDDLE_HAZE = 5.0;
const float LOW_HAZE = 6.0, LOW_AMBIENT = 7.0, LOW_BOUNCED = 8.0;

// In `weather`. The first three hold light, as encode_doublings() keeps it.
const float WEATHER_SHADE = 0.0, WEATHER_GLOW = 1.0; // of the deck's thickest and thinnest cloud
const float WEATHER_VEIL = 2.0;                      // of the fog and the rain in front of it
// The root of the veil's opacity, the transmittance for the disc of the sun or the moon in a fog,
// the strength of a rainbow, and how smooth the veil is, as pixel_jitter() takes it.
const float WEATHER_AMOUNTS = 3.0;
const float WEATHER_FOLDS = 4.0; // as encode_folds() keeps them

// The height of TOP_DIRECT, as a share of LOW_THICKNESS. Only a low sun lights it and the
// base differently, and little cloud is higher then.
const float TOP_DIRECT_HEIGHT = 0.6;

const float LARGEST_EXPOSURE = 1.25;

// Light has no upper limit, so it is compressed. That keeps it most exactly near a `usual` amount.
const float USUAL_LIGHT = 1.0, USUAL_MOONLIGHT = 0.35, USUAL_SUNLIGHT = 2.0, JUST_OVER_ONE = 1.001;

float usual_direct_light()
{
    return shown_sun_altitude() < MOONLIT_BELOW ? USUAL_MOONLIGHT : USUAL_SUNLIGHT;
}

float usual_colour(float panel)
{
    return panel <= MIDDLE_DIRECT ? usual_direct_light() : USUAL_LIGHT;
}

vec3 encode_light(vec3 light, float usual)
{
    return sqrt(JUST_OVER_ONE * light / (light + usual));
}

vec3 decode_light(vec3 code, float usual)
{
    return usual * code * code / (JUST_OVER_ONE - code * code);
}

// A fog is so smooth that one byte would show steps. So the logarithm of its light has a coarse
// part in alpha, which is the same all over the panel and thus survives filtering, and a fine part.
const float COARSE_DOUBLINGS = 16.0, DARKEST_DOUBLING = -12.0;

// The least of a panel's fine part, and its span.
vec2 fine_range(float panel)
{
    return panel == WEATHER_SHADE  ? vec2(-4.4, 3.6)
           : panel == WEATHER_GLOW ? vec2(-1.9, 4.8)
                                   : vec2(-4.4, 6.4);
}

// `light` is in doublings of `brightness`, which is itself in doublings.
vec4 encode_doublings(float panel, vec3 light, float brightness)
{
    float coarse = (brightness - DARKEST_DOUBLING) / COARSE_DOUBLINGS;
    float kept = floor(255.0 * coarse + 0.5) / 255.0;
    vec2 range = fine_range(panel);
    return vec4((light + COARSE_DOUBLINGS * (coarse - kept) - range.x) / range.y, kept);
}

vec3 decode_doublings(float panel, vec4 code)
{
    vec2 range = fine_range(panel);
    return range.y * code.rgb + (COARSE_DOUBLINGS * code.a + (DARKEST_DOUBLING + range.x));
}

// The light of the deck's thickest cloud and of its thinnest, in doublings.
struct Palette {
    vec3 shade, glow;
};

// A `tone` is 0 for the shade and 1 for the glow. The middle tones stay as cool as the shade.
vec3 toned(Palette palette, float tone)
{
    const vec3 COOLING = vec3(-0.1, 0.0, 0.15);
    return mix(palette.shade, palette.glow, tone + COOLING * max(tone * (1.0 - tone), 0.0));
}

// `uv` is a place in the key.
vec4 read_panel(sampler2D pass, float panels, float panel, vec2 uv)
{
    vec2 size = PANEL_SIZE * vec2(1.0, panels);
    return texture2D(pass, uv * ((PANEL_SIZE - 1.0) / size) +
                               vec2(0.5, panel * PANEL_SIZE.y + 0.5) / size);
}
