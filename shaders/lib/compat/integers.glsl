// abs, min, max and clamp for whole numbers, which GLSL ES 1.00 lacks. Mesa lets no shader add to
// those four, so they are replaced; that keeps them out of constants, so it is done only at need.

#define MP_SAME_SIZE(T) \
    T mp_abs(T a) { return abs(a); } \
    T mp_min(T a, T b) { return min(a, b); } \
    T mp_max(T a, T b) { return max(a, b); } \
    T mp_clamp(T a, T low, T high) { return clamp(a, low, high); }
#define MP_VECTOR(T) MP_SAME_SIZE(T) \
    T mp_min(T a, float b) { return min(a, b); } \
    T mp_max(T a, float b) { return max(a, b); } \
    T mp_clamp(T a, float low, float high) { return clamp(a, low, high); }
MP_SAME_SIZE(float) MP_VECTOR(vec2) MP_VECTOR(vec3) MP_VECTOR(vec4)

int mp_abs(int a) { return a < 0 ? -a : a; }
int mp_min(int a, int b) { return a < b ? a : b; }
int mp_max(int a, int b) { return a > b ? a : b; }
int mp_clamp(int a, int low, int high) { return mp_min(mp_max(a, low), high); }

#define abs mp_abs
#define min mp_min
#define max mp_max
#define clamp mp_clamp
