#include "arithmetic.h"

#include <string.h>

static float floor_of(float value)
{
    return fabsf(value) < 0x1p23F ? (float)to_integer_below(value) : value;
}

/* The name, the type of the result, and the result for lane n. True has all its bits set. */
#define OPERATIONS(X)                                                                              \
    X(mov, u, a->u[n])                                                                             \
    X(fadd, f, a->f[n] + b->f[n])                                                                  \
    X(fsub, f, a->f[n] - b->f[n])                                                                  \
    X(fmul, f, a->f[n] * b->f[n])                                                                  \
    X(fneg, f, -a->f[n])                                                                           \
    X(fabs, f, fabsf(a->f[n]))                                                                     \
    X(fsat, f, a->f[n] > 0 ? MIN(a->f[n], 1) : 0)                                                  \
    X(fmin, f, MIN(a->f[n], b->f[n]))                                                              \
    X(fmax, f, MAX(a->f[n], b->f[n]))                                                              \
    X(fsign, f, (float)((a->f[n] > 0) - (a->f[n] < 0)))                                            \
    X(ffloor, f, floor_of(a->f[n]))                                                                \
    X(fceil, f, -floor_of(-a->f[n]))                                                               \
    X(ffract, f, a->f[n] - floor_of(a->f[n]))                                                      \
    X(ftrunc, f, truncf(a->f[n]))                                                                  \
    X(fround_even, f, rintf(a->f[n]))                                                              \
    X(frcp, f, 1 / a->f[n])                                                                        \
    X(fsqrt, f, sqrtf(a->f[n]))                                                                    \
    X(frsq, f, 1 / sqrtf(a->f[n]))                                                                 \
    X(fexp2, f, exp2f(a->f[n]))                                                                    \
    X(flog2, f, log2f(a->f[n]))                                                                    \
    X(fsin, f, sinf(a->f[n]))                                                                      \
    X(fcos, f, cosf(a->f[n]))                                                                      \
    X(flt32, i, -(a->f[n] < b->f[n]))                                                              \
    X(fge32, i, -(a->f[n] >= b->f[n]))                                                             \
    X(feq32, i, -(a->f[n] == b->f[n]))                                                             \
    X(fneu32, i, -(a->f[n] != b->f[n]))                                                            \
    X(slt, f, (float)(a->f[n] < b->f[n]))                                                          \
    X(sge, f, (float)(a->f[n] >= b->f[n]))                                                         \
    X(seq, f, (float)(a->f[n] == b->f[n]))                                                         \
    X(sne, f, (float)(a->f[n] != b->f[n]))                                                         \
    X(ilt32, i, -(a->i[n] < b->i[n]))                                                              \
    X(ige32, i, -(a->i[n] >= b->i[n]))                                                             \
    X(ieq32, i, -(a->i[n] == b->i[n]))                                                             \
    X(ine32, i, -(a->i[n] != b->i[n]))                                                             \
    X(ult32, i, -(a->u[n] < b->u[n]))                                                              \
    X(uge32, i, -(a->u[n] >= b->u[n]))                                                             \
    X(b32csel, u, a->u[n] ? b->u[n] : c->u[n])                                                     \
    X(b2f32, f, (float)(a->u[n] != 0))                                                             \
    X(b2i32, i, a->u[n] != 0)                                                                      \
    X(f2i32, i, to_integer(a->f[n]))                                                               \
    X(f2u32, u, a->f[n] > 0 && a->f[n] < 0x1p32F ? (uint32_t)a->f[n] : 0)                          \
    X(i2f32, f, (float)a->i[n])                                                                    \
    X(u2f32, f, (float)a->u[n])                                                                    \
    X(iadd, u, a->u[n] + b->u[n])                                                                  \
    X(isub, u, a->u[n] - b->u[n])                                                                  \
    X(imul, u, a->u[n] * b->u[n])                                                                  \
    X(umul_high, u, (uint32_t)((uint64_t)a->u[n] * b->u[n] >> 32))                                 \
    X(uadd_carry, u, a->u[n] + b->u[n] < a->u[n])                                                  \
    X(ineg, u, -a->u[n])                                                                           \
    X(iabs, u, a->i[n] < 0 ? -a->u[n] : a->u[n])                                                   \
    X(isign, i, (a->i[n] > 0) - (a->i[n] < 0))                                                     \
    X(imin, i, MIN(a->i[n], b->i[n]))                                                              \
    X(imax, i, MAX(a->i[n], b->i[n]))                                                              \
    X(umin, u, MIN(a->u[n], b->u[n]))                                                              \
    X(umax, u, MAX(a->u[n], b->u[n]))                                                              \
    X(iand, u, a->u[n] & b->u[n])                                                                  \
    X(ior, u, a->u[n] | b->u[n])                                                                   \
    X(ixor, u, a->u[n] ^ b->u[n])                                                                  \
    X(inot, u, ~a->u[n])                                                                           \
    X(ishl, u, a->u[n] << (b->u[n] & 31))                                                          \
    X(ishr, i, a->i[n] >> (b->u[n] & 31))                                                          \
    X(ushr, u, a->u[n] >> (b->u[n] & 31))

#define DEFINE(name, type, value)                                                                  \
    static void do_##name(union lanes *restrict result, const union lanes *a,                      \
                          const union lanes *b, const union lanes *c)                              \
    {                                                                                              \
        for (int n = 0; n < LANES; n++)                                                            \
            result->type[n] = (value);                                                             \
    }
OPERATIONS(DEFINE)

#define ROW(name, type, value) {#name, do_##name},
static const struct {
    const char *name;
    arithmetic *function;
} operations[] = {OPERATIONS(ROW)};

arithmetic *arithmetic_find(const char *name)
{
    for (int i = 0; i < COUNT(operations); i++)
        if (!strcmp(operations[i].name, name))
            return operations[i].function;
    return NULL;
}
