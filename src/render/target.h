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

/* The top left `size` of a framebuffer, which is the part that a display's plane shows. */
static inline struct placement placement_at_top(GLuint framebuffer, struct size whole,
                                                struct size size, int rotation)
{
    return (struct placement){framebuffer, 0, whole.height - size.height, size, rotation};
}

/* Of a texture with this many samples in each pixel, and with its mipmaps if it needs them. */
double texture_bytes(struct size size, int channels, enum depth depth, struct sampling sampling);
/* Makes a texture's storage and leaves it bound. Returns 0 if the GPU has no room for it. */
GLuint texture_allocate(struct size size, GLenum format, enum depth depth, struct sampling sampling,
                        struct error *error);

/* Contexts share textures, but not framebuffers. These go from one to the other, and 0 gives 0. */
GLuint framebuffer_create(GLuint texture);
GLuint framebuffer_texture(GLuint framebuffer);

/* Clearing first spares a tiling GPU from loading the old picture from memory. */
void framebuffer_clear(GLuint framebuffer);
/* The same for a placement in a framebuffer of size `whole`, whose other pixels no longer matter.
 */
void placement_clear(const struct placement *placement, struct size whole);
/* Until GL_SCISSOR_TEST is disabled, draws only a strip of the placement. `from` and `to` are
 * shares of its height. */
void placement_clip(const struct placement *placement, double from, double to);
/* Until GL_BLEND is disabled, moves the old picture this share of the way to the new, alpha too. */
void framebuffer_mix(double share);
/* Until GL_BLEND is disabled, draws new * `weight` + old, alpha too. */
void framebuffer_add(double weight);
/* Until GL_BLEND is disabled, lays a premultiplied colour over the old one. */
void framebuffer_lay_over(void);
/* Until GL_BLEND is disabled, draws new * `weight` + old * `kept`. One state serves for both
 * dimming and fading, because VC4 compiles a shader anew for each. */
void framebuffer_blend(double weight, double kept);
/* To the texture that is bound. */
void sampling_apply(struct sampling sampling);
