// What a Pi 0 to 3 lacks of GLSL ES 3.00 and can be given in other words. moonpane puts this before
// a user's shader, and defines MP_LACKS_ followed by each name that the shader uses and does not declare.

#define MP_EACH_SIZE(definition) definition(float) definition(vec2) definition(vec3) definition(vec4)

#ifdef MP_LACKS_round
#define MP_ROUND(T) T round(T x) { return floor(x + 0.5); }
MP_EACH_SIZE(MP_ROUND)
#endif
#ifdef MP_LACKS_trunc
#define MP_TRUNC(T) T trunc(T x) { return sign(x) * floor(abs(x)); }
MP_EACH_SIZE(MP_TRUNC)
#endif
#ifdef MP_LACKS_sinh
#define MP_SINH(T) T sinh(T x) { return 0.5 * (exp(x) - exp(-x)); }
MP_EACH_SIZE(MP_SINH)
#endif
#ifdef MP_LACKS_cosh
#define MP_COSH(T) T cosh(T x) { return 0.5 * (exp(x) + exp(-x)); }
MP_EACH_SIZE(MP_COSH)
#endif
#ifdef MP_LACKS_tanh
#define MP_TANH(T) T tanh(T x) { return 1.0 - 2.0 / (exp(2.0 * min(x, 10.0)) + 1.0); }
MP_EACH_SIZE(MP_TANH)
#endif

#ifdef MP_LACKS_isnan
bool isnan(float x) { return !(x < 0.0 || x >= 0.0); }
#endif
#ifdef MP_LACKS_isinf
bool isinf(float x) { return abs(x) > 3e38; }
#endif

#ifdef MP_LACKS_transpose
mat2 transpose(mat2 m) { return mat2(m[0].x, m[1].x, m[0].y, m[1].y); }
mat3 transpose(mat3 m)
{
    return mat3(m[0].x, m[1].x, m[2].x, m[0].y, m[1].y, m[2].y, m[0].z, m[1].z, m[2].z);
}
#endif
#ifdef MP_LACKS_determinant
float determinant(mat2 m) { return m[0].x * m[1].y - m[1].x * m[0].y; }
float determinant(mat3 m) { return dot(m[0], cross(m[1], m[2])); }
#endif
#ifdef MP_LACKS_inverse
mat2 inverse(mat2 m)
{
    return mat2(m[1].y, -m[0].y, -m[1].x, m[0].x) / (m[0].x * m[1].y - m[1].x * m[0].y);
}
mat3 inverse(mat3 m)
{
    vec3 a = cross(m[1], m[2]), b = cross(m[2], m[0]), c = cross(m[0], m[1]);
    return mat3(a.x, b.x, c.x, a.y, b.y, c.y, a.z, b.z, c.z) / dot(m[0], a);
}
#endif

// A level of detail can only be nudged, so level 0 is a strong nudge and the rest are near enough.
#ifdef MP_LACKS_textureLod
vec4 textureLod(sampler2D from, vec2 place, float level)
{
    return texture2D(from, place, level > 0.0 ? level : -16.0);
}
#endif
#ifdef MP_LACKS_textureGrad
vec4 textureGrad(sampler2D from, vec2 place, vec2 dx, vec2 dy) { return texture2D(from, place); }
#endif

// Only a channel's size is known, so only a channel that is named outright can be read by texel.
// moonpane adds its size to the call.
uniform vec2 mp_size_iChannel0, mp_size_iChannel1, mp_size_iChannel2, mp_size_iChannel3;
#ifdef MP_LACKS_texelFetch
vec4 texelFetch(sampler2D from, vec2 size, ivec2 texel, int level)
{
    return texture2D(from, (vec2(texel) + 0.5) / size, -16.0);
}
#endif
#ifdef MP_LACKS_textureSize
ivec2 textureSize(sampler2D from, vec2 size, int level) { return ivec2(size); }
#endif

// There is no reading a neighbour. This is right for the usual case, a distance in units of the
// screen's height whose edge is being smoothed.
#ifndef MP_HAS_DERIVATIVES
#define MP_A_PIXEL(T, name) T name(T x) { return T(2.0 / mp_resolution.y); }
uniform vec2 mp_resolution;
#ifdef MP_LACKS_fwidth
#define MP_FWIDTH(T) MP_A_PIXEL(T, fwidth)
MP_EACH_SIZE(MP_FWIDTH)
#endif
#ifdef MP_LACKS_dFdx
#define MP_DFDX(T) MP_A_PIXEL(T, dFdx)
MP_EACH_SIZE(MP_DFDX)
#endif
#ifdef MP_LACKS_dFdy
#define MP_DFDY(T) MP_A_PIXEL(T, dFdy)
MP_EACH_SIZE(MP_DFDY)
#endif
#endif
