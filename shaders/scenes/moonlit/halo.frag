// The lit part of the moon, as cloud spreads its light. Red is the glow that lies over it and along
// its limb, and green is the lit face itself, out of focus. Lengths are in moon radii.
#include "halo.glsl"
varying vec2 v_offset;
varying vec4 v_sun, v_shadow;

const vec2 FACE_EDGE = vec2(-0.2, 0.32); // how far inside the limb the face begins, and is whole
const float FACE_LEVEL = 0.95;           // the share of the glow that a clear face takes away
// The glow has a narrow part and a wide one. Each has a share, and halves so often in a radius.
const vec2 GLOW_SHARES = vec2(0.65, 0.35), GLOW_FALLS = vec2(7.0, 2.4);
const float THIN_CRESCENT = 0.12; // with less of the disc lit than this, the glow fades

// How far outside the sunlit part a place is. It is negative inside. The terminator is taken as the
// arc of a circle through both cusps.
float outside_sunlit(vec2 point)
{
    float curvature = 2.0 * v_sun.z / (1.0 + v_sun.z * v_sun.z);
    vec2 sunward = normalize(v_sun.xy + vec2(1e-4, 0.0));
    vec2 from_middle = point + v_sun.z * sunward;
    float power = curvature * dot(from_middle, from_middle) - 2.0 * dot(from_middle, sunward);
    float terminator = power / (1.0 + sqrt(max(1.0 + curvature * power, 0.0)));
    return max(length(point) - 1.0, terminator);
}

// From 0 to 1 as the nearest part of the disc leaves Earth's shadow.
float unshaded(vec2 point, float radius)
{
    float softness = 0.25 + 0.8 * max(radius - 1.0, 0.0);
    float outside = distance(point / max(radius, 1.0), v_shadow.xy) - v_shadow.z;
    return smoothstep(-softness, softness, outside);
}

// The side that faces the sun is the brightest.
float brightness(vec2 point, float radius)
{
    float sunward = dot(point, v_sun.xy) * inversesqrt(radius * radius + 0.3);
    sunward += max(0.9 * v_sun.z, 0.2 * v_sun.z);
    return smoothstep(-0.75, 0.85, sunward) * smoothstep(0.0, THIN_CRESCENT, v_sun.w);
}

void main()
{
    float radius = length(v_offset);
    float outside = outside_sunlit(v_offset), sunshine = unshaded(v_offset, radius);
    float glow = dot(GLOW_SHARES, exp2(-GLOW_FALLS * max(outside, 0.0)));
    glow *= brightness(v_offset, radius) * mix(v_shadow.w, 1.0, sunshine);
    glow *= 1.0 - smoothstep(0.55, 0.97, radius / HALO_RADIUS); // the map's edge must be black
    float face = FACE_LEVEL * smoothstep(FACE_EDGE.x, FACE_EDGE.y, -outside) * sunshine;
    gl_FragColor = vec4(glow, face, 0.0, 1.0);
}
