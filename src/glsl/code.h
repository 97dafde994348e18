/* A shader as it was written. */
#pragma once

/* A shader's file; or its text, with a path for messages and for finding its #includes. */
struct code {
    char *path, *text;
};

/* The engine's own fragment shader: shows the texture `picture`. */
#define COPY_SHADER                                                                                \
    "uniform sampler2D picture;\nvarying vec2 v_uv;\nvoid main() { gl_FragColor = "                \
    "texture2D(picture, v_uv); }\n"

/* Reads a texture, and puts every vertex at one point off the screen. */
#define UNBIND_VERTEX_SHADER                                                                       \
    "uniform sampler2D picture;\nattribute vec2 " POSITION_ATTRIBUTE ";\nvarying vec2 v_uv;\n"     \
    "void main() {\nv_uv = " POSITION_ATTRIBUTE " + texture2D(picture, vec2(0.0)).xy;\n"           \
    "gl_Position = vec4(2.0, 2.0, 0.0, 1.0); }\n"

/* Blends a scene's premultiplied overlay pass over `picture`, where no overlay plane does. */
#define COMPOSE_SHADER                                                                             \
    "uniform sampler2D picture, overlay;\nvarying vec2 v_uv;\nvoid main() {\n"                     \
    "vec4 over = texture2D(overlay, v_uv);\n"                                                      \
    "gl_FragColor = vec4(over.rgb + (1.0 - over.a) * texture2D(picture, v_uv).rgb, 1.0); }\n"

/* Copies with dithering, for a screen of 5, 6 and 5 bits, where a sky would break into bands. Its
 * thresholds are Martin Roberts's R2 sequence, which is even in every direction. */
#define DITHER_SHADER                                                                              \
    "uniform sampler2D picture;\nvarying vec2 v_uv;\nvoid main() {\n"                              \
    "const vec3 levels = vec3(31.0, 63.0, 31.0);\n"                                                \
    "float threshold = fract(dot(gl_FragCoord.xy, vec2(0.75487767, 0.56984029)));\n"               \
    "vec3 level = floor(texture2D(picture, v_uv).rgb * levels + 0.01 + 0.98 * threshold);\n"       \
    "gl_FragColor = vec4(level / levels, 1.0); }\n"
