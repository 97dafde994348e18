// Adds the fine octaves to the broad ones, looks the height up in the palette, and shades the
// slopes. The shading reaches the seabed too, and its grain leaves no bands to dither.
#include "terrain.glsl"
uniform sampler2D detail, palette;
uniform float relief;
varying vec2 v_tile;
varying float v_height, v_facing, v_dryness;

// Sunlight is warm and shadow is cool, so red changes most.
const vec3 SHADING = vec3(2.4, 2.1, 1.6);
const float FRAYING = 1.1;

void main()
{
    vec3 fine = texture2D(detail, v_tile).rgb;
    float height = v_height + FINE_WEIGHT * fine.r;

    // Forest and snow reach farther on some faces than others, which frays their edges.
    float fraying = max(height - SHORE, 0.0) * (fine.b - 0.5) * FRAYING;
    vec4 ground = texture2D(palette, vec2(height + fraying, v_dryness));

    float facing = v_facing + mix(fine.g, fine.b, ground.a * ground.a);
    float light = facing * ground.a * relief;
    gl_FragColor = vec4(ground.rgb * (1.0 + SHADING * light), 1.0);
}
