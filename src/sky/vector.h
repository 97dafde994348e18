/* Vectors and sets of axes, by value. */
#pragma once

#include "base/util.h"

struct vector {
    double x, y, z;
};

/* Three unit vectors at right angles. */
struct axes {
    struct vector x, y, z;
};

#define VECTOR_FLOATS(vector) (float)(vector).x, (float)(vector).y, (float)(vector).z

static inline struct vector vector_from(const double parts[3])
{
    return (struct vector){parts[0], parts[1], parts[2]};
}

static inline struct vector vector_scaled(struct vector v, double factor)
{
    return (struct vector){v.x * factor, v.y * factor, v.z * factor};
}

static inline struct vector vector_minus(struct vector a, struct vector b)
{
    return (struct vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline double vector_dot(struct vector a, struct vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct vector vector_cross(struct vector a, struct vector b)
{
    return (struct vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vector_length(struct vector v)
{
    return sqrt(vector_dot(v, v));
}

static inline struct vector vector_unit(struct vector v)
{
    return vector_scaled(v, 1 / vector_length(v));
}

/* In radians. Unlike acos, this stays exact near 0 and pi. */
static inline double vector_angle(struct vector a, struct vector b)
{
    return atan2(vector_length(vector_cross(a, b)), vector_dot(a, b));
}

/* The part of v at right angles to a unit vector. */
static inline struct vector vector_across(struct vector v, struct vector unit)
{
    return vector_minus(v, vector_scaled(unit, vector_dot(v, unit)));
}

/* In degrees, about and above the x-y plane. */
static inline double vector_longitude(struct vector v)
{
    return degrees(atan2(v.y, v.x));
}

static inline double vector_latitude(struct vector v)
{
    return degrees(atan2(v.z, hypot(v.x, v.y)));
}

/* The parts of v along each of the axes. */
static inline struct vector vector_in(const struct axes *axes, struct vector v)
{
    return (struct vector){vector_dot(axes->x, v), vector_dot(axes->y, v), vector_dot(axes->z, v)};
}

static inline struct axes axes_in(const struct axes *frame, struct axes axes)
{
    return (struct axes){vector_in(frame, axes.x), vector_in(frame, axes.y),
                         vector_in(frame, axes.z)};
}

static inline struct axes axes_from_rows(double matrix[3][3])
{
    return (struct axes){vector_from(matrix[0]), vector_from(matrix[1]), vector_from(matrix[2])};
}

/* Right-handed axes with z along `toward`, and y as near to `up` as it can be. */
static inline struct axes axes_facing(struct vector toward, struct vector up)
{
    struct vector z = vector_unit(toward);
    struct vector x = vector_unit(vector_cross(up, z));
    return (struct axes){x, vector_cross(z, x), z};
}
