/* An RGBA texture that can be drawn into. */
#pragma once

#include <GLES2/gl2.h>

#include "scene/scene.h"

enum depth { DEPTH_BYTE, DEPTH_HALF, DEPTH_FLOAT }; /* a Pi 0 to 3 has only the first */

struct target {
    GLuint texture, framebuffer;
    struct size size;
};

/* Where a picture is drawn: a rectangle of a framebuffer, into which it is turned clockwise. */
struct placement {
    GLuint framebuffer;
    int x, y;
    struct size size; /* of the rectangle */
    int rotation;
};

bool target_init(struct target *target, struct size size, struct sampling sampling,
                 struct error *error);
bool target_init_deep(struct target *target, struct size size, struct sampling sampling,
                      enum depth depth, struct error *error);
void target_finish(struct target *target);

static inline struct placement target_placement(const struct target *target)
{
    return (struct placement){.framebuffer = target->framebuffer, .size = target->size};
}

/* Makes a texture's storage and leaves it bound. Returns 0 if the GPU has no room for it. */
GLuint texture_allocate(struct size size, GLenum format, enum depth depth, struct sampling sampling,
                        struct error *error);

/* Clearing first spares a tiling GPU from loading the old picture from memory. */
void framebuffer_clear(GLuint framebuffer);
/* Until GL_BLEND is disabled, draws new * `weight` + old * `kept`. One state serves for both
 * dimming and fading, because VC4 compiles a shader anew for each. */
void framebuffer_blend(double weight, double kept);
