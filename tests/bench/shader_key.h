/* Names a shader by its text and blend state, so that one process can look up what another
 * compiled.
 *
 * moonpane fits a shader's text to the GPU. For the texts to agree, a program that links this file
 * is told that its GPU has just the abilities of VC4, whatever it really is. */
#pragma once

#include "base/util.h"
#include "wrap.h"

struct blend {
    GLenum source, destination; /* the factors, which are GL_ONE and GL_ZERO if it is off */
};

struct shader_key {
    uint64_t vertex, fragment;
    struct blend blend;
};

enum { SHADER_KEY_TEXT_SIZE = 64 };

/* Of the program that is in use, and the blend state that is set. */
struct shader_key shader_key_current(void);
void shader_key_print(struct shader_key key, char text[SHADER_KEY_TEXT_SIZE]);

uint64_t hash_bytes(const void *bytes, size_t length);
