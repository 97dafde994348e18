// For 16x16 pixels at a time of 2 seconds.
uniform sampler2D stepped, blended, reduced, ground, swapped, renamed, share, grown;
uniform float wrapped, pace;
uniform vec2 steered;
varying float v_reach;

float red(sampler2D map, float x) { return texture2D(map, vec2(x, 0.5)).r; }

void main()
{
    bool holds[16];
    holds[0] = near(pace, 2.0);
    holds[1] = near(wrapped, 2.0);
    holds[2] = near(steered.y, 0.25);
    holds[3] = near(red(stepped, 0.45), 0.0);
    holds[4] = near(red(stepped, 1.25), 1.0);
    holds[5] = near(red(blended, 0.5), 0.5);
    holds[6] = near(red(blended, 1.25), 0.0);
    holds[7] = v_reach < 0.2;
    holds[8] = near(red(reduced, 0.25 + 16.0 * floor(gl_FragCoord.x)), 0.5);
    holds[9] = near(red(ground, 0.25), 0.5);
    holds[10] = near(red(swapped, 0.25), 0.5);
    holds[11] = near(red(renamed, 0.5), 8.0 / 32.0);
    holds[12] = near(red(share, 0.5), 8.0 / 32.0);
    holds[13] = near(red(grown, 0.5), 12.0 / 32.0) && texture2D(grown, vec2(0.5)).g > 0.5;
#if defined SWAPPED_REPLACED && !defined GROUND_REPLACED
    holds[14] = true;
#else
    holds[14] = false;
#endif
#ifdef TWO_WORDS_SECOND_CHOICE
    holds[15] = true;
#else
    holds[15] = false;
#endif
    gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < 16; i++)
        if (i == int(gl_FragCoord.x) && holds[i])
            gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0);
}
