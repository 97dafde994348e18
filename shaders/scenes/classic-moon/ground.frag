// A tile of ground. The patches become dark plains and bright highlands, and finer noise frays
// their shores. Red is how pale the ground is; green is how its bumps lean toward the light.
#include "lib/noise.glsl"
uniform sampler2D patches, craters;
varying vec2 v_uv;

const float CELLS = 14.0;
const float SEED = 11.0;
const int OCTAVES = 6;
const float FRAYING = 0.5;
const float PLAINS_END = 0.27, HIGHLANDS_START = 0.52;
const float PLAINS_TONE = 0.62, HIGHLANDS_TONE = 0.88, MOTTLING = 0.24;
const float PLAINS_ROUGHNESS = 0.4, BUMPINESS = 0.06;

void main()
{
    vec3 bumps = fbm_with_slope(v_uv * CELLS, CELLS, SEED, OCTAVES);
    vec2 crater = texture2D(craters, v_uv).rg - 0.5;
    float height = texture2D(patches, v_uv).r + (bumps.x - 0.5) * FRAYING;
    float highland = smoothstep(PLAINS_END, HIGHLANDS_START, height);
    float tone = mix(PLAINS_TONE, HIGHLANDS_TONE, highland) + (bumps.x - 0.5) * MOTTLING;
    float lean = crater.g - (bumps.y + bumps.z) * BUMPINESS;
    float roughness = mix(PLAINS_ROUGHNESS, 1.0, highland);
    gl_FragColor = vec4(tone + crater.r, 0.5 + lean * roughness, 0.0, 1.0);
}
