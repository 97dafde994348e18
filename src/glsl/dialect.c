#include "glsl/dialect.h"

#include <string.h>

const struct known_uniform known_uniforms[] = {
    /* Ours, and the Book of Shaders'. */
    {"u_time", "float", MEANS_TIME, 0},
    {"u_resolution", "vec2", MEANS_RESOLUTION, 0},
    {"u_screen", "vec2", MEANS_SCREEN, 0},
    {"u_mouse", "vec2", MEANS_MIDDLE_IN_PIXELS, 0},
    {"u_delta", "float", MEANS_TIME_STEP, 0},
    {"u_frame", "int", MEANS_FRAME, 0},
    {"u_date", "vec4", MEANS_DATE, 0},
    {"u_backbuffer", "sampler2D", MEANS_LAST_FRAME, 0},
    /* Shadertoy. */
    {"iTime", "float", MEANS_TIME, 0},
    {"iGlobalTime", "float", MEANS_TIME, 0},
    {"iTimeDelta", "float", MEANS_TIME_STEP, 0},
    {"iFrame", "int", MEANS_FRAME, 0},
    {"iFrameRate", "float", MEANS_FRAME_RATE, 0},
    {"iDate", "vec4", MEANS_DATE, 0},
    {"iResolution", "vec3", MEANS_RESOLUTION, 0},
    {"iMouse", "vec4", MEANS_ZERO, 0},
    {"iSampleRate", "float", MEANS_SAMPLE_RATE, 0},
    {"iChannelTime", "float", MEANS_TIME, 4},
    {"iChannelResolution", "vec3", MEANS_CHANNEL_SIZE, 4},
    {"iChannel0", "sampler2D", MEANS_CHANNEL, 0},
    {"iChannel1", "sampler2D", MEANS_CHANNEL, 0},
    {"iChannel2", "sampler2D", MEANS_CHANNEL, 0},
    {"iChannel3", "sampler2D", MEANS_CHANNEL, 0},
    /* GLSL Sandbox and Processing. */
    {"time", "float", MEANS_TIME, 0},
    {"resolution", "vec2", MEANS_RESOLUTION, 0},
    {"mouse", "vec2", MEANS_MIDDLE, 0},
    {"surfaceSize", "vec2", MEANS_SURFACE_SIZE, 0},
    {"backbuffer", "sampler2D", MEANS_LAST_FRAME, 0},
    {"ppixels", "sampler2D", MEANS_LAST_FRAME, 0},
    /* Tutorials for iOS, three.js and p5.js. */
    {"uTime", "float", MEANS_TIME, 0},
    {"uResolution", "vec2", MEANS_RESOLUTION, 0},
    {"uMouse", "vec2", MEANS_MIDDLE_IN_PIXELS, 0},
};

const int known_uniform_count = COUNT(known_uniforms);

const struct known_uniform *dialect_uniform(const char *name)
{
    size_t length = strcspn(name, "[");
    for (int i = 0; i < known_uniform_count; i++)
        if (!strncmp(known_uniforms[i].name, name, length) && !known_uniforms[i].name[length])
            return &known_uniforms[i];
    return NULL;
}

bool dialect_is_last_frame(const char *sampler)
{
    /* GLSL Sandbox gives the last frame to any sampler, and this name is as common as the proper
     * one. The table cannot have it, because a shader's own variables are often called that too. */
    static const char sandbox_name[] = "bb";
    const struct known_uniform *known = dialect_uniform(sampler);
    return known ? known->meaning == MEANS_LAST_FRAME : !strcmp(sampler, sandbox_name);
}
