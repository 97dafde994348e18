/* A QPU shades 16 pixels, or 16 vertices, with each instruction. Each of them is a lane. */
#pragma once

#include "base/util.h"

enum { LANES = 16, ALL_LANES = (1 << LANES) - 1 };

/* One 32-bit value in each lane. Four lanes in a row are a square of 2x2 pixels, called a quad. */
union lanes {
    float f[LANES];
    int32_t i[LANES];
    uint32_t u[LANES];
};

/* Toward zero. What does not fit, or is not a number, gives 0. */
static inline int32_t to_integer(float value)
{
    return (int32_t)(fabsf(value) < 0x1p31F ? value : 0);
}

static inline int32_t to_integer_below(float value)
{
    int32_t whole = to_integer(value);
    return whole - ((float)whole > value);
}
