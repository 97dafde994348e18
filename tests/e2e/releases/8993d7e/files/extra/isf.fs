/*{ "ISFVSN": "2", "INPUTS": [{"NAME": "level", "TYPE": "float", "MIN": 0, "MAX": 2, "DEFAULT": 1}],
    "PASSES": [{"TARGET": "first", "WIDTH": "$WIDTH / 2"}, {}] }*/
void main()
{
    gl_FragColor = PASSINDEX == 0 ? vec4(0.0, level * RENDERSIZE.x / 4.0, 0.0, 1.0)
                                  : IMG_NORM_PIXEL(first, isf_FragNormCoord) * TIME / 2.0;
}
