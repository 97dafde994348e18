/* cmocka, and the assertions that it lacks. Include it after the product's headers. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#undef fail /* cmocka has its own */
#include <cmocka.h>

/* assert_float_equal rounds to float first. */
#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        double got = (actual);                                                                     \
        if (!(fabs(got - (expected)) <= (tolerance)))                                              \
            fail_msg("%s is %.12g, not %.12g", #actual, got, (double)(expected));                  \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("'%s' lacks '%s'", text, part);                                               \
    } while (0)
