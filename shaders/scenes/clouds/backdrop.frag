// The sky behind the clouds.
#include "lib/dither.glsl"
#include "sky.glsl"
uniform sampler2D dither;
varying vec3 v_zenith, v_horizon, v_glow;
varying vec2 v_source, v_glass;

void main()
{
    vec3 sky = sky_colour(v_zenith, v_horizon, v_glow, v_source, v_glass);
    gl_FragColor = vec4(dithered(sky, dither, gl_FragCoord.xy), 1.0);
}
