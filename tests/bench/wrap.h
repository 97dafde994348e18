/* Stands in front of a GL call, in a program that is linked with --wrap=NAME. */
#pragma once

#include <GLES2/gl2.h>

#define WRAP(name, ...)                                                                            \
    void __real_##name(__VA_ARGS__);                                                               \
    void __wrap_##name(__VA_ARGS__);                                                               \
    void __wrap_##name(__VA_ARGS__)

static inline GLint gl_integer(GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

/* GL's names for objects are small numbers, which index tables of this length. */
enum { OBJECT_LIMIT = 1 << 16 };
