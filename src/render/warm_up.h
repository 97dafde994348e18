/* A driver makes a shader's machine code at its first draw in each state, which on a Pi can take
 * many seconds. The state includes the blending, and the formats of the target and the textures.
 * These draw a layer in every state that it will meet, with a scissor that lets no pixel through.
 *
 * The layer must be proven, and its context current. They change nothing in it, so a thread that
 * has been lent the layer may call them. */
#pragma once

#include "render/layer.h"

/* For a new context, and no layer. If a context's first job fails for lack of memory, VC4's driver
 * waits for ever, so that job must come before the scene takes any. */
void warm_up_context(const struct gpu *gpu);

/* This comes first. Mesa binds another texture in place of one that still lacks its mipmaps. */
void warm_up_mipmaps(const struct layer *layer);
/* Into its own target, if it has one. */
void warm_up_pass(const struct pass *pass);
/* The whole picture and a caption, into a texture and into framebuffer 0, which has the format of
 * the screen. */
void warm_up_picture(const struct layer *layer);
/* The overlay pass and a caption, into framebuffer 0, which has the format of an overlay plane. */
void warm_up_overlay(const struct layer *layer);
