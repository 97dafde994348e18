/* Small things that every part uses. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define PRINTF(format_at, args_at) __attribute__((format(printf, format_at, args_at)))

enum { EXIT_USAGE = 2 };

/* The result of one slice of a job that is spread over several frames. */
enum progress { PROGRESS_FAILED, PROGRESS_MORE, PROGRESS_DONE };

struct size {
    int width, height;
};

static inline bool size_equal(struct size a, struct size b)
{
    return a.width == b.width && a.height == b.height;
}

static inline struct size size_scaled(struct size size, double factor)
{
    return (struct size){(int)fmax(1, round(size.width * factor)),
                         (int)fmax(1, round(size.height * factor))};
}

static inline struct size size_rotated(struct size size, int degrees)
{
    return degrees % 180 ? (struct size){size.height, size.width} : size;
}

static inline double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

static inline double mix(double from, double to, double share)
{
    return from + (to - from) * share;
}

static inline double smoothstep(double low, double high, double value)
{
    double t = clamp((value - low) / (high - low), 0, 1);
    return t * t * (3 - 2 * t);
}

/* The value brought into [0, period). */
static inline double wrap(double value, double period)
{
    double rest = value - period * floor(value / period);
    return rest < 0 || rest >= period ? 0 : rest; /* by rounding, a hair from a whole period */
}

static inline double radians(double angle)
{
    return angle * (M_PI / 180);
}

static inline double degrees(double angle)
{
    return angle * (180 / M_PI);
}
